"""trainer_node: learns the weights from episodes that the other two nodes play out."""

import json

from rclpy.duration import Duration
from std_msgs.msg import Empty, Float64, String

from ...base.schema import plain
from ...learning.loop import Progress
from ...training import Training
from .. import qos, wire
from ..settings import TrainerSettings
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
        training, engine = Training(self.settings), RosEngine(self)
        engine.connect(self.settings.startup_timeout)
        if self.settings.wait_for_plot:
            self.get_logger().info("waiting for the plot to open")
            engine.wait(self._reward.get_subscription_count, self.settings.startup_timeout)
        code = training.run(engine, self._publish)
        if training.progress.finished and self.settings.stop_nodes:
            self._finished.publish(Empty())
            self._finished.wait_for_all_acked(Duration(seconds=0.3))
        return code

    def _publish(self, progress: Progress) -> None:
        last = progress.history[-1]
        state = {"pass": len(progress.history), "finished": progress.finished, **plain(last)}
        self._progress.publish(String(data=json.dumps(state)))
        self._reward.publish(Float64(data=float(sum(last.rewards.values()))))
        if last.score:
            self._solved.publish(Float64(data=float(last.score.solved)))
