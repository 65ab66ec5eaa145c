"""Belief propagation over a time series: what the rules and all measurements say about each true value.

A value is measured wrongly at its variable's rate of `noise`. At each step, a rule is a factor that joins the
true values of its inputs to the next true value of its target, and that fails at a rate of its own. Each
factor sends its variables a message, and a belief is the sum of a value's measurement and its messages. All
of them are log-odds of a 1. The beliefs are exact if the factors form no loop, and approximate otherwise.
"""

cimport cython
from cpython.exc cimport PyErr_CheckSignals
from libc.math cimport exp, log
from libc.string cimport memset

from .._diagram.graph cimport Graph, Node
from .._diagram.memo cimport Scratch

cdef enum:
    MISSING = 2  # as in data.py
    BISECTIONS = 14

cdef double NEVER = 1e-4  # the least rate of failure, which keeps every message finite
cdef double DAMPING = 0.3  # the share of an old message that stays, so that loops do not oscillate


cdef inline double chance(double log_odds) noexcept:
    return 1 / (1 + exp(-log_odds))


@cython.final
cdef class Factor:
    """One rule at every step. Its messages to the inputs come before that to the target."""

    cdef Graph graph
    cdef Scratch scratch
    cdef int* inputs
    cdef float* messages
    cdef double* given  # the chance that each input is 1
    cdef double* value  # the chance that each node is 1
    cdef double* reach  # the chance of passing through each node
    cdef double* slope  # of the root's value, by each input's chance
    cdef double failure

    def __init__(self, rule, int steps, int variables):
        inputs, self.graph = rule
        if len(inputs) != self.graph.levels or not all([0 <= each < variables for each in inputs]):
            raise ValueError("the rule does not match the variables")
        self.scratch = Scratch()
        self.inputs = self.scratch.ints(len(inputs) + 1)
        for level, variable in enumerate(inputs):
            self.inputs[level] = variable
        self.messages = <float*>self.scratch.zeros(sizeof(float) * (<size_t>steps + 1) * (len(inputs) + 1))
        self.given = doubles(self.scratch, len(inputs))
        self.slope = doubles(self.scratch, len(inputs))
        self.value = doubles(self.scratch, self.graph.size)
        self.reach = doubles(self.scratch, self.graph.size)
        self.value[1] = 1

    cdef double evaluate(self) noexcept:
        """Return the chance that the rule gives 1, if its inputs are independent."""
        cdef const Node* node = self.graph.node
        cdef double low
        cdef int u
        for u in range(2, self.graph.size):
            low = self.value[node[u].low]
            self.value[u] = low + self.given[node[u].level] * (self.value[node[u].high] - low)
        return self.value[self.graph.root]

    cdef void differentiate(self) noexcept:
        cdef const Node* node = self.graph.node
        cdef int u
        memset(self.reach, 0, sizeof(double) * self.graph.size)
        memset(self.slope, 0, sizeof(double) * self.graph.levels)
        self.reach[self.graph.root] = 1
        for u in range(self.graph.size - 1, 1, -1):
            self.slope[node[u].level] += self.reach[u] * (self.value[node[u].high] - self.value[node[u].low])
            self.reach[node[u].high] += self.reach[u] * self.given[node[u].level]
            self.reach[node[u].low] += self.reach[u] * (1 - self.given[node[u].level])

    cdef inline double likelihood(self, double one, double output) noexcept:
        """``one`` is the chance that the rule gives 1, and ``output`` the chance that its target is."""
        return self.failure + (1 - 2 * self.failure) * agreement(one, output)


cdef inline double agreement(double one, double other) noexcept:
    return one * other + (1 - one) * (1 - other)


cdef double* doubles(Scratch scratch, size_t count) except NULL:
    return <double*>scratch.zeros(sizeof(double) * (count + 1))


cdef inline void send(double* belief, float* message, double log_odds, double damping) noexcept:
    cdef float new = damping * message[0] + (1 - damping) * log_odds
    belief[0] += <double>new - message[0]
    message[0] = new


@cython.final
cdef class Beliefs:
    """``cells`` has the states one after the other, and a step is the numbers of two of them."""

    cdef bytes cells
    cdef Scratch scratch
    cdef list factors
    cdef int variables, states, steps
    cdef int* before
    cdef int* after
    cdef double* belief
    cdef double* trust  # the log-odds that a measurement is right, by variable
    cdef float* cavity  # for each variable and then the output, the chance of a 1 at each step: see `focus`
    cdef double* agreeing

    def __init__(self, bytes cells not None, int variables, list steps not None):
        self.cells, self.variables = cells, variables
        self.states, self.steps = len(cells) // variables, len(steps)
        if not all([0 <= state < self.states for step in steps for state in step]):
            raise ValueError("the steps do not match the states")
        self.scratch = Scratch()
        self.before, self.after = self.scratch.ints(self.steps + 1), self.scratch.ints(self.steps + 1)
        for i, (before, after) in enumerate(steps):
            self.before[i], self.after[i] = before, after
        self.belief = doubles(self.scratch, len(cells))
        self.trust = doubles(self.scratch, variables)
        self.cavity = <float*>self.scratch.zeros(sizeof(float) * (<size_t>self.steps + 1) * (variables + 1))
        self.agreeing = doubles(self.scratch, self.steps)
        self.factors = [None] * variables

    cdef inline double* state(self, int number) noexcept:
        return self.belief + <size_t>number * self.variables

    def set_noise(self, int variable, double rate):
        cdef const unsigned char* cells = self.cells
        cdef double change = log((1 - rate) / rate) - self.trust[self.checked(variable)]
        cdef size_t i
        self.trust[variable] += change
        for i in range(variable, <size_t>self.states * self.variables, self.variables):
            if cells[i] != MISSING:
                self.belief[i] += change if cells[i] else -change

    def wrong(self, int variable):
        """Return the number of a variable's measurements that we expect to be wrong."""
        cdef const unsigned char* cells = self.cells
        cdef double total = 0
        cdef size_t i
        for i in range(self.checked(variable), <size_t>self.states * self.variables, self.variables):
            if cells[i] != MISSING:
                total += chance(-self.belief[i] if cells[i] else self.belief[i])
        return total

    cdef int checked(self, int variable) except -1:
        if not 0 <= variable < self.variables:
            raise IndexError(variable)
        return variable

    def set_rule(self, int target, rule, double failure):
        """Take back what the target's old rule has said, and let the new one speak."""
        cdef Factor old = self.factors[self.checked(target)]
        cdef Factor factor = Factor(rule, self.steps, self.variables)
        cdef float* message
        cdef int step, level
        factor.failure = max(failure, NEVER)
        self.factors[target] = factor
        for step in range(self.steps):
            if old is not None:
                message = old.messages + <size_t>step * (old.graph.levels + 1)
                for level in range(old.graph.levels):
                    self.state(self.before[step])[old.inputs[level]] -= message[level]
                self.state(self.after[step])[target] -= message[old.graph.levels]
            self.update(factor, target, step, 0, NULL)

    def propagate(self):
        """Renew all messages, forwards in time and then backwards, and each rule's rate of failure."""
        cdef Scratch scratch = Scratch()
        cdef double* failed = doubles(scratch, self.variables)
        cdef int turn, step, target
        for turn in range(2 * self.steps):
            PyErr_CheckSignals()
            step = turn if turn < self.steps else 2 * self.steps - 1 - turn
            for target in range(self.variables):
                self.update(<Factor?>self.factors[target], target, step, DAMPING, &failed[target])
        for target in range(self.variables):
            (<Factor?>self.factors[target]).failure = min(max(failed[target] / (2 * self.steps), NEVER), 0.5)

    @cython.cdivision(True)
    cdef void update(self, Factor factor, int target, int step, double damping, double* failed) noexcept:
        cdef int level, levels = factor.graph.levels
        cdef float* message = factor.messages + <size_t>step * (levels + 1)
        cdef double* before = self.state(self.before[step])
        cdef double* after = self.state(self.after[step]) + target
        cdef double output = chance(after[0] - message[levels]), one, low, odds
        for level in range(levels):
            factor.given[level] = chance(before[factor.inputs[level]] - message[level])
        one = factor.evaluate()
        factor.differentiate()
        if failed:
            failed[0] += factor.failure * (1 - agreement(one, output)) / factor.likelihood(one, output)
        send(after, &message[levels], log(factor.likelihood(one, 1) / factor.likelihood(one, 0)), damping)
        for level in range(levels):
            low = one - factor.given[level] * factor.slope[level]
            odds = factor.likelihood(low + factor.slope[level], output) / factor.likelihood(low, output)
            send(&before[factor.inputs[level]], &message[level], log(odds), damping)

    def focus(self, int target):
        """Work out what is believed at each step without the target's rule there, for `weigh` to use.

        Return the likelier values, as a column for each variable and then one for the output.
        """
        cdef Factor factor = <Factor?>self.factors[self.checked(target)]
        cdef int step, variable, level, levels = factor.graph.levels
        cdef size_t i, steps = self.steps
        cdef float* message
        cdef double* before
        cdef double output
        for step in range(self.steps):
            message, before = factor.messages + <size_t>step * (levels + 1), self.state(self.before[step])
            for variable in range(self.variables):
                self.cavity[variable * steps + step] = chance(before[variable])
            for level in range(levels):
                variable = factor.inputs[level]
                self.cavity[variable * steps + step] = chance(before[variable] - message[level])
            output = self.state(self.after[step])[target] - message[levels]
            self.cavity[self.variables * steps + step] = chance(output)
        cdef bytearray likelier = bytearray(steps * (self.variables + 1))
        cdef char* value = likelier
        for i in range(steps * (self.variables + 1)):
            value[i] = self.cavity[i] > 0.5
            if i >= steps * self.variables and self.cavity[i] == 0.5:  # an output of which nothing is known
                value[i] = MISSING
        return [bytes(likelier[i * steps : (i + 1) * steps]) for i in range(self.variables + 1)]

    @cython.cdivision(True)
    def weigh(self, rule):
        """Return a rule's log-likelihood if it never fails, that at its likeliest rate, and that rate."""
        cdef Factor factor = Factor(rule, 0, self.variables)
        cdef size_t step, steps = self.steps
        cdef int level
        cdef double low = log(NEVER), high = log(0.5), rate, slope
        for step in range(steps):
            for level in range(factor.graph.levels):
                factor.given[level] = self.cavity[factor.inputs[level] * steps + step]
            self.agreeing[step] = agreement(factor.evaluate(), self.cavity[self.variables * steps + step])
        for _ in range(BISECTIONS):  # the log-likelihood is concave in the rate
            rate, slope = exp((low + high) / 2), 0
            for step in range(steps):
                slope += (1 - 2 * self.agreeing[step]) / (rate + (1 - 2 * rate) * self.agreeing[step])
            low, high = ((low + high) / 2, high) if slope > 0 else (low, (low + high) / 2)
        return self.log_likelihood(NEVER), self.log_likelihood(rate), rate

    cdef double log_likelihood(self, double failure) noexcept:
        cdef double total = 0, product = 1
        cdef int step
        for step in range(self.steps):
            product *= failure + (1 - 2 * failure) * self.agreeing[step]
            if product < 1e-200:  # logarithms are slow, so take one only before the product vanishes
                total, product = total + log(product), 1
        return total + log(product)
