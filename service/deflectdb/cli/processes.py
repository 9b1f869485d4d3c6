"""What the processes that `deflectdb serve` starts have in common."""

import multiprocessing
import os
import threading
import time


def end_with_parent() -> None:
    """Have this process end if the one that started it is killed. Left behind, a worker would hold the port."""
    if parent := multiprocessing.parent_process():
        first_parent = os.getppid()

        def watch() -> None:
            while os.getppid() == first_parent and parent.is_alive():
                time.sleep(0.2)
            os._exit(1)

        threading.Thread(target=watch, daemon=True).start()
