"""The kernel of a site imports this before it runs the first cell."""

import importlib
import sys

from IPython.core.getipython import get_ipython

from hmmcourse.browser import BRIDGE
from hmmcourse.browser.libraries import OnDemand

importlib.import_module(BRIDGE)
sys.meta_path.append(OnDemand())
if shell := get_ipython():
    shell.Completer.use_jedi = False
