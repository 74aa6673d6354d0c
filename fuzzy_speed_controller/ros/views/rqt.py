"""Open rqt once this process has discovered the topics that it is to plot.

rqt_plot drops, in silence, the topics that it does not know of when it starts, and a new process
can take seconds to discover them. So the waiting is done here, in the ROS context that rqt uses.
"""

import re
import signal
import sys
import time
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import rclpy
from rclpy.signals import SignalHandlerOptions

from .plots import PLOTS


def wait_for_plots(names: Iterable[str] = PLOTS) -> Any:
    """Start ROS and wait. What was discovered lasts as long as the returned node."""
    rclpy.init(signal_handler_options=SignalHandlerOptions.NO)
    node = rclpy.create_node("plot_waiter")
    topics = [node.resolve_topic_name(topic) for topic in names]
    node.get_logger().info(f"waiting for {topics[0]} before rqt opens")
    while not all(map(node.count_publishers, topics)):
        time.sleep(0.05)
    return node


if __name__ == "__main__":
    signal.signal(signal.SIGINT, signal.SIG_DFL)  # until rqt takes it over
    perspective = Path(sys.argv[sys.argv.index("--perspective-file") + 1]).read_text()
    waiter = wait_for_plots(re.findall(r"'(/[\w/]+)/data'", perspective))
    from rqt_gui.main import Main

    sys.exit(Main().main())
