"""What an answer may use: the oldest Python of the course, and the packages that every copy has."""

import os
import sys

PYTHON = (3, 11)
PACKAGES = {"hmmcourse", "numpy", "scipy", "matplotlib", "mpl_toolkits", "pylab", "IPython"}
PACKAGES |= {"ipywidgets", "nbformat", "pooch", "tqdm"}
# Standard modules that some systems lack, or that later Pythons have dropped.
NOT_EVERYWHERE = (
    "tkinter turtle curses msvcrt winreg winsound aifc asynchat asyncore audioop cgi cgitb chunk "
    "crypt distutils imghdr imp lib2to3 mailcap nntplib pipes smtpd sndhdr sunau telnetlib uu "
    "xdrlib"
)
ADDED = {
    "3.12": "itertools.batched math.sumprod random.binomialvariate typing.override sys.monitoring "
    "typing.TypeAliasType collections.abc.Buffer types.get_original_bases math.nextafter(steps)",
    "3.13": "copy.replace math.fma os.process_cpu_count re.PatternError statistics.kde "
    "statistics.kde_random typing.NoDefault typing.ReadOnly typing.TypeIs warnings.deprecated "
    "enum.EnumDict queue.ShutDown",
    "3.14": "annotationlib compression concurrent.interpreters string.templatelib "
    "functools.Placeholder functools.reduce(initial) heapq.heapify_max heapq.heappush_max "
    "heapq.heappop_max heapq.heapreplace_max heapq.heappushpop_max operator.is_none "
    "operator.is_not_none map(strict)",
}
NEWER = {name: version for version, names in ADDED.items() for name in names.split()}
# Errors that only the grader's older Python or NumPy gives, for names that reading cannot find.
LACKING = (
    r"'(int|Fraction)' object has no attribute 'is_integer'|replace\(\) takes no keyword arg|"
    r"module 'numpy' has no attribute '(unstack|cumulative_sum|cumulative_prod|matvec|vecmat)'"
)
OUTSIDE = (
    "multiprocessing.Pool multiprocessing.pool.Pool multiprocessing.Process os.system os.popen "
    "multiprocessing.Manager multiprocessing.get_context concurrent.futures.ProcessPoolExecutor "
    "os.fork subprocess.run subprocess.call subprocess.Popen subprocess.check_call "
    "subprocess.check_output subprocess.getoutput urllib.request.urlopen socket.socket "
    "urllib.request.urlretrieve socket.create_connection pooch.retrieve"
)
# What these tell differs from one computer to the next.
MACHINE = {"os", "getpass", "platform", "pwd", "grp", "socket", "shutil", "locale", "resource"}
# The variables that every computer has, as marking sets them.
VARIABLES = {"PATH": os.defpath} | dict.fromkeys(("USER", "LOGNAME", "USERNAME"), "student")
HOMES = ("HOME", "USERPROFILE")
READERS = "open io.open gzip.open pathlib.Path numpy.load numpy.loadtxt numpy.genfromtxt"
MODULES = (sys.stdlib_module_names | PACKAGES | {"__main__"}) - set(NOT_EVERYWHERE.split())


def is_allowed(module: str) -> bool:
    return module.partition(".")[0] in MODULES
