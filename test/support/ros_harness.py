"""Real nodes as separate processes in a domain of their own, and a probe node to talk to them."""

import fcntl
import functools
import itertools
import os
import subprocess
import sys
import termios

import rclpy
from built_messages import build
from helpers import environment, wait_for
from rcl_interfaces.srv import GetParameters, SetParametersAtomically
from rclpy.executors import SingleThreadedExecutor
from rclpy.parameter import Parameter, parameter_value_to_python
from rclpy.qos import QoSProfile, ReliabilityPolicy
from rclpy.signals import SignalHandlerOptions

from fuzzy_speed_controller.ros.launching.isolation import free_domain


@functools.cache
def _domains():
    return itertools.cycle([free_domain() for _ in range(4)])


class Ros:
    def __init__(self, folder, shared_folder):
        self._shared_folder = shared_folder
        self.folder, self.domain, self.processes = folder, next(_domains()), []
        # Humble always checks the type and range of message fields; later releases only if asked.
        self.env = environment(ROS_DOMAIN_ID=str(self.domain), ROS_PYTHON_CHECK_FIELDS="1")
        self._context, self._clients, self._terminals = None, {}, []

    def __enter__(self):
        return self

    def __exit__(self, *_):
        for process in self.processes:
            process.terminate()
        for process in self.processes:
            try:
                process.wait(10)
            except subprocess.TimeoutExpired:
                process.kill()
                process.wait()
        for terminal in self._terminals:
            terminal.close()
        if self._context:
            self.node.destroy_node()
            rclpy.shutdown(context=self._context)
        for process in self.processes:
            print(process.log())
            assert "Traceback" not in process.log()

    def install(self, package):
        """Let the processes that start from now on find one of the tests' message packages."""
        for key, path in build(package, self._shared_folder).items():
            self.env[key] = f"{path}{os.pathsep}{self.env.get(key, '')}"

    def spawn(self, command, **options):
        path = self.folder / f"process-{len(self.processes)}.log"
        with path.open("w") as log:
            options = {"env": self.env, "stdout": log, "stderr": log, **options}
            process = subprocess.Popen(list(map(str, command)), **options)
        process.log = path.read_text
        self.processes.append(process)
        return process

    def spawn_on_a_terminal(self, command):
        """Closing the returned file hangs up, as closing a terminal's window does."""
        ours, theirs = os.openpty()
        options = dict.fromkeys(("stdin", "stdout", "stderr"), theirs)
        take_it = functools.partial(fcntl.ioctl, 0, termios.TIOCSCTTY, 0)
        process = self.spawn(command, start_new_session=True, preexec_fn=take_it, **options)
        os.close(theirs)
        self._terminals.append(os.fdopen(ours))
        return process, self._terminals[-1]

    def start(self, executable, *words, **parameters):
        pairs = [word for key, value in parameters.items() for word in ("-p", f"{key}:={value}")]
        module = "fuzzy_speed_controller.ros.main"
        return self.spawn([sys.executable, "-m", module, executable, "--ros-args", *words, *pairs])

    @functools.cached_property
    def node(self):
        self._context = rclpy.Context()
        no_handlers = SignalHandlerOptions.NO
        rclpy.init(
            args=[],
            context=self._context,
            domain_id=self.domain,
            signal_handler_options=no_handlers,
        )
        node = rclpy.create_node("probe", context=self._context)
        self._executor = SingleThreadedExecutor(context=self._context)
        self._executor.add_node(node)
        return node

    def until(self, condition, what, timeout=60):
        assert self.node
        return wait_for(condition, what, timeout, self._spin)

    def _spin(self):
        for patience in (0.02, *[0] * 8):  # several callbacks, so that a busy topic starves none
            self._executor.spin_once(patience)

    def said(self, process, text):
        self.until(lambda: text in process.log(), f"the words '{text}'")

    def listen(self, kind, topic, qos=1000):
        heard = []
        self.node.create_subscription(kind, topic, heard.append, qos)
        return heard

    def publisher(self, kind, topic, best_effort=False):
        reliability = ReliabilityPolicy.BEST_EFFORT if best_effort else ReliabilityPolicy.RELIABLE
        return self.node.create_publisher(
            kind, topic, QoSProfile(depth=50, reliability=reliability)
        )

    def call(self, kind, name, **request):
        if name not in self._clients:
            self._clients[name] = self.node.create_client(kind, name)
        client = self._clients[name]
        self.until(client.service_is_ready, name)
        future = client.call_async(kind.Request(**request))
        self.until(future.done, f"an answer from {name}")
        return future.result()

    def set(self, node, **values):
        parameters = [Parameter(k, value=v).to_parameter_msg() for k, v in values.items()]
        name = f"{node}/set_parameters_atomically"
        return self.call(SetParametersAtomically, name, parameters=parameters).result

    def get(self, node, name):
        reply = self.call(GetParameters, f"{node}/get_parameters", names=[name])
        return parameter_value_to_python(reply.values[0])
