from autograder.config import configure

c = get_config()  # noqa: F821
configure(c, __file__)

# The inputs of the hidden tests follow from this number. This one is public:
# `autograder init` makes a course folder with a secret one.
c.Course.seed = 0

# c.Course.due = {"08_viterbi": "2027-03-01 23:59 Europe/Prague"}
# c.Course.extensions = {"08_viterbi": {"student-id": "2027-03-04 23:59 Europe/Prague"}}
# c.Course.time_zone = "Europe/Prague"  # of the times in Blackboard's and Brightspace's names
# c.Course.late_percent_per_day = 5
# c.Course.late_percent_max = 50

# c.Course.weights = {"08_viterbi": 2}  # in `autograder totals`; other lessons weigh 1
# c.Course.drop_lowest = 1
