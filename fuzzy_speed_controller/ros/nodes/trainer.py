"""trainer_node: learns the weights from episodes that the other two nodes play out."""

import json

from rclpy.duration import Duration
from std_msgs.msg import Empty, Float64, String

from ...base.schema import plain
from ...judging import Judging
from ...learning.loop import Progress
from ...training import Training
from .. import qos, wire
from ..settings import TrainerSettings
from .calls import Caller
from .engine import RosEngine
from .runtime import SettingsNode


class TrainerNode(SettingsNode[TrainerSettings]):
    def __init__(self) -> None:
        super().__init__("trainer_node", TrainerSettings())
        self._progress = self.create_publisher(String, "training/progress", qos.LATCHED)
        self._reward = self.create_publisher(Float64, "training/reward", qos.SPEAK)
        self._solved = self.create_publisher(Float64, "training/solved", qos.SPEAK)
        self._finished = self.create_publisher(Empty, wire.FINISHED, qos.SPEAK)

    def run(self) -> int:
        settings = self.settings
        work = Judging(settings.evaluate, settings) if settings.evaluate else Training(settings)
        caller = Caller(self, settings.startup_timeout)
        engine = RosEngine(caller, settings.reset_service, settings.world)
        try:
            if isinstance(work, Judging):
                code, finished = self._judge(work, engine), True
            else:
                code, finished = self._train(work, engine, caller), work.progress.finished
        finally:
            engine.let_go()
        if finished and settings.stop_nodes and engine.world.is_ours:
            self._finished.publish(Empty())
            self._finished.wait_for_all_acked(Duration(seconds=0.3))
        return code

    def _train(self, training: Training, engine: RosEngine, caller: Caller) -> int:
        if self.settings.wait_for_plot:
            self.get_logger().info("waiting for the plot to open")
            caller.wait(self._reward.get_subscription_count, self.settings.startup_timeout)
        return training.run(engine, self._publish, world=engine.world.name)

    def _judge(self, judging: Judging, engine: RosEngine) -> int:
        data, lines = judging.run(engine, engine.world.name, engine.world.poses_problems)
        print(json.dumps(data) if self.settings.json else "\n".join(lines), flush=True)
        return 0

    def _publish(self, progress: Progress) -> None:
        last = progress.history[-1]
        state = {"pass": len(progress.history), "finished": progress.finished, **plain(last)}
        self._progress.publish(String(data=json.dumps(state)))
        self._reward.publish(Float64(data=float(sum(last.rewards.values()))))
        if last.score:
            self._solved.publish(Float64(data=float(last.score.solved)))
