"""The rule parser: one pass with an explicit operator stack, so nesting costs no recursion.

A sign is part of a name, and ``0.5`` is one, wherever that gives a rule. Only a text that cannot be read so,
and has the sign of a comparison, is read again with ``sums``.
"""

cimport cython
from cpython cimport array
from cpython.unicode cimport Py_UNICODE_ISSPACE, PyUnicode_DATA, PyUnicode_FindChar
from cpython.unicode cimport PyUnicode_KIND, PyUnicode_READ
from libc.string cimport memcmp

import array

from .._errors import LimitError, ParseError, shorten, with_excerpt
from .._limits import MAX_NESTING
from . import sum_words, term
from .comparison import Sum, comparison_code, fixed_outcome, read_number
from .dialect import ARITHMETIC_ADVICE, RULE, bracketed_name_end, why_no_name
from .term import Term

cdef extern from "Python.h":
    bint PyUnicode_IsIdentifier(str text)

cdef int FALSE = term.FALSE, TRUE = term.TRUE, NOT = term.NOT, AND = term.AND, OR = term.OR
cdef int XOR = term.XOR, IMPLIES = term.IMPLIES, IFF = term.IFF
cdef int max_nesting = MAX_NESTING

# A token is a variable's position, an operator of a term, or one of these.
cdef enum:
    PLUS = -9  # the operators of sums wait on the stack as the others do, but have no code of their own
    MINUS = -10
    TIMES = -11
    NEGATIVE = -12
    RELATION = -13
    OPEN = -20
    CALL = -21
    CLOSE = -22
    COMMA = -23
    END = -24
    THRESHOLD = -25
    NUMBER = -26

COUNTERS = ("all", "any", "maj", "sumgt", "sumlt", "sumis")  # BoolNet's
CONNECTIVES = {"ite": "ITE(if, then, else)", "implies": "Implies(if, then)"}  # as SymPy, PyEDA and dd print them
EQUALS = ("equal", "equivalent")  # true if all arguments have one value
FUNCTIONS = frozenset([*COUNTERS, *CONNECTIVES, *EQUALS])
GATES = {"and": term.AND, "or": term.OR, "xor": term.XOR}  # as PyEDA and SymPy print them: And(a, b)
CLOSING = {"(": ")", "[": "]", "{": "}"}
cdef object new_tuple = getattr(tuple, "__new__")
cdef array.array INTS = array.array("i")
cdef bint[128] in_identifier = [chr(c).isalnum() or chr(c) == "_" for c in range(128)]

cdef enum:
    SEEN_SIZE = 1021
    LONGEST_RESERVED = 5  # false
    LONGEST_EXCERPT = 200

# A word met before. A file repeats few words, so most are looked up without making a string.
cdef struct Seen:
    int start
    int length
    int word  # the number of a name, or the token of a reserved word


cdef inline bint is_space(Py_UCS4 c) noexcept:
    if 32 < c < 127:
        return False
    return c == 32 or Py_UNICODE_ISSPACE(c) or c in "\u200b\ufeff"


cdef bint is_identifier(str word) noexcept:
    """Python's own test looks up every character in the tables of Unicode, which ASCII does not need."""
    cdef Py_UCS4 c
    for c in word:
        if c >= 128 or not in_identifier[c]:
            return PyUnicode_IsIdentifier(word)
    return len(word) > 0 and not "0" <= <Py_UCS4>word[0] <= "9"


cdef class Call:
    """A function whose closing bracket is still to come."""

    cdef str name
    cdef list starts  # where the code of each argument begins
    cdef list places  # where its text does
    cdef object threshold
    cdef list first  # the code that gives the first argument again, where that is needed twice


@cython.final
cdef class Parser:
    cdef str text
    cdef void* characters
    cdef int width  # of a character
    cdef object dialect, declared
    cdef dict words
    cdef bint polynomial, sums
    cdef Py_ssize_t end  # of the rule
    cdef Py_ssize_t start, at  # the current token is text[start:at]
    cdef Seen[SEEN_SIZE] seen  # by hash
    cdef dict numbers  # name -> its number in the whole text
    cdef list names  # by number
    cdef list used  # the names of this rule, by position
    cdef array.array places  # by number: the name's position, plus `earlier`, if it is among those used
    cdef int earlier  # more than any place in an earlier rule
    cdef array.array code, stack  # the stack holds pairs: a pending token and its place in the text
    cdef Py_ssize_t length, height
    cdef list calls
    cdef dict shared  # the code of each argument that is computed ahead of the rule -> its number for RECALL
    cdef int[14] binding
    cdef list doubts
    # What only sums need:
    cdef object value  # the last operand if it is a `Sum`, and None if it is a condition
    cdef list left_sides  # of the pending operators of sums
    cdef dict began  # by the height of the stack: where the last operand at that height began in the text
    cdef list odd_names  # where the undeclared names with a sign or a first digit stand
    cdef Py_ssize_t end_of_numbers  # in the code: those that follow the last threshold

    cdef int fail(self, str cause, Py_ssize_t place) except -1:
        first = self.text.rfind("\n", 0, place) + 1
        error = ParseError(cause, line=self.text.count("\n", 0, place) + 1, column=place - first + 1)
        raise with_excerpt(error, self.text[first:].partition("\n")[0])

    cdef inline Py_UCS4 char_at(self, Py_ssize_t i) noexcept:
        if self.width == 1:
            return (<const unsigned char*>self.characters)[i]
        return PyUnicode_READ(self.width, self.characters, i)

    cdef inline Py_UCS4 peek(self, Py_ssize_t i) noexcept:
        return self.char_at(i) if i < self.end else 0

    cdef inline Py_UCS4 next_visible(self) noexcept:
        cdef Py_ssize_t i = self.at
        while i < self.end and is_space(self.char_at(i)):
            i += 1
        return self.peek(i)

    cdef inline int arrow(self, Py_ssize_t i) noexcept:
        """Return the length of the arrow that begins at i, or 0."""
        cdef int head = self.peek(i) == "<"
        return 2 + head if self.peek(i + head) in "=-" and self.peek(i + head + 1) == ">" else 0

    cdef inline int scan(self) except? -1:
        """Advance to the next token and return it."""
        cdef Py_ssize_t i = self.at
        cdef Py_UCS4 c
        cdef int token
        while i < self.end and is_space(self.char_at(i)):
            i += 1
        self.start = i
        if i == self.end:
            return END
        c = self.char_at(i)
        self.at = i + 1
        if c == "(" or c == ")":  # most tokens of a published rule
            return OPEN if c == "(" else CLOSE
        if self.sums and not self.arrow(i) and (token := self.scan_arithmetic(c)):
            return token
        if c < 128 and in_identifier[c]:
            return self.scan_word()
        if c in "[{" and self.take_bracketed_name():
            return self.to_token(self.new_word())
        if c in "[{":
            return OPEN
        if c in "]}":
            return CLOSE
        if c == ",":
            return COMMA
        if c == '"':
            return self.scan_quoted()
        if self.polynomial:
            if c in "+*":
                return XOR if c == "+" else AND
            if c in "!~¬&∧|∨^⊕" or self.arrow(i):
                self.fail("the only operators of a polynomial are + and *", i)
        if c in "!~¬":
            return NOT
        if c in "&∧|∨":
            self.at += c in "&|" and self.peek(i + 1) == c
            return AND if c in "&∧" else OR
        if c in "^⊕":
            return XOR
        if self.arrow(i):
            self.at = i + self.arrow(i)
            return IFF if c == "<" else IMPLIES
        return self.scan_word()

    cdef int scan_arithmetic(self, Py_UCS4 c) except -1:
        """Return the token of a number or of an operator of sums, or else 0."""
        cdef Py_ssize_t end = sum_words.number_end(self.text, self.start + (c == "-"))
        if end:
            self.at, word = end, self.text[self.start : end]
            if self.calls and self.take_threshold(word):
                return THRESHOLD
            if c != "-":
                if word in self.declared and self.next_visible() != "*":
                    self.fail(f'{word} is both a number and a node; write "{word}" for the node', self.start)
                return NUMBER
            self.at = self.start + 1
        if c in "+-*":
            return PLUS if c == "+" else MINUS if c == "-" else TIMES
        if c in "<>=!≤≥≠":
            if cause := sum_words.wrong_relation(self.text, self.start):
                self.fail(cause, self.start)
            if c != "!":
                self.at += self.peek(self.at) == "="
                return RELATION
        return 0

    cdef int scan_quoted(self) except? -1:
        while True:
            self.at = self.text.find('"', self.at, self.end) + 1
            if not self.at:
                self.fail("this quote is never closed", self.start)
            if self.peek(self.at) != '"':
                break
            self.at += 1
        name = self.text[self.start + 1 : self.at - 1].replace('""', '"')
        if not name:
            self.fail("a name cannot be empty", self.start)
        return self.to_token(self.find_number(name))

    cdef int scan_word(self) except? -1:
        cdef Py_ssize_t i = self.start
        cdef Py_UCS4 c
        cdef unsigned int hashed = 0
        cdef const unsigned char* narrow = <const unsigned char*>self.characters
        if self.sums:
            return self.scan_summand()
        while self.width == 1 and i < self.end and narrow[i] < 128 and in_identifier[narrow[i]]:  # the usual word
            hashed = 33 * hashed + narrow[i]
            i += 1
        while i < self.end:
            c = self.char_at(i)
            if not (c < 128 and in_identifier[c]) and (
                is_space(c) or c in '()[]{}&|^!~,"¬∧∨⊕' or self.arrow(i) or (self.polynomial and c in "+*")
            ):
                break
            hashed = 33 * hashed + <unsigned int>c
            i += 1
        self.at = i
        if self.peek(i) in "[{" and self.take_bracketed_name():
            return self.to_token(self.new_word())
        if self.calls and self.take_threshold(self.text[self.start : i]):
            return THRESHOLD
        if self.is_call():
            return CALL
        cdef Seen* seen = &self.seen[hashed % SEEN_SIZE]
        if not self.repeats(seen):
            seen[0] = Seen(self.start, i - self.start, self.new_word())
        return self.to_token(seen.word)

    cdef int scan_summand(self) except? -1:
        self.at = sum_words.name_end(self.text, self.start, self.declared)
        if not (self.peek(self.at) in "[{" and self.take_bracketed_name()) and self.is_call():
            return CALL
        word = self.text[self.start : self.at]
        if not (is_identifier(word) or word in self.declared):
            self.odd_names.append((self.start, self.at))
        return self.to_token(self.new_word())

    cdef inline bint is_call(self) except -1:
        return (
            self.at - self.start > 2 and self.next_visible() == "(" and not self.polynomial
            and self.text[self.start : self.at].lower() in FUNCTIONS
        )

    cdef inline bint repeats(self, Seen* seen) noexcept:
        """Tell whether the current word is the one seen."""
        cdef const char* characters = <const char*>self.characters
        return seen.length == self.at - self.start and not memcmp(
            characters + <size_t>seen.start * self.width, characters + self.start * self.width, seen.length * self.width
        )

    cdef inline object reserved(self, str word):
        """Return the token of an operator or constant that is written as a word, or None."""
        return self.words.get(word.lower()) if len(word) <= LONGEST_RESERVED else None

    cdef int new_word(self) except? -1:
        """Check the current word, and return the number of its name, or its token if it is reserved."""
        word = self.text[self.start : self.at]
        if word not in self.declared:
            if (token := self.reserved(word)) is not None:
                return token
            if not (is_identifier(word) or self.dialect.name.fullmatch(word)):
                self.fail(why_no_name(word), self.start)
        return self.find_number(word)

    cdef int find_number(self, str name) except -1:
        cdef int number = self.numbers.setdefault(name, len(self.names))
        if number == len(self.names):
            self.names.append(name)
            if number == self.places.ob_size:
                array.resize(self.places, 2 * number)
            self.places.data.as_ints[number] = -1
        return number

    cdef inline int to_token(self, int word) except? -1:
        """Turn the number of a name into its position in this rule."""
        if word < 0:
            return word
        cdef int* place = &self.places.data.as_ints[word]
        if place[0] < self.earlier:
            place[0] = self.earlier + len(self.used)
            self.used.append(self.names[word])
        return place[0] - self.earlier

    cdef bint take_bracketed_name(self) except -1:
        """Take a name such as x[1] or [Ca2+]c, whose brackets do not group."""
        cdef Py_ssize_t end = bracketed_name_end(self.text, self.start, self.dialect, self.declared)
        if end:
            self.at = end
        return end > 0

    cdef bint take_threshold(self, str word) except -1:
        """Take a whole number that stands last in sumgt, sumlt or sumis as its threshold."""
        cdef Call call = self.calls[len(self.calls) - 1]
        digits = word.removeprefix("-")
        if not (
            call.name.startswith("sum") and digits.isascii() and digits.isdigit()
            and self.top() == CALL and self.next_visible() == ")"
            and call.starts[len(call.starts) - 1] == self.length
        ):
            return False
        digits = digits.lstrip("0") or "0"
        call.threshold = min(int(digits[:10]), 10**9) * (-1 if word[0] == "-" else 1)
        call.starts.pop()
        return True

    cdef inline int emit(self, int item) except -1:
        if self.length == self.code.ob_size:
            array.resize(self.code, 2 * self.length)
        self.code.data.as_ints[self.length] = item
        self.length += 1
        return 0

    cdef int emit_all(self, items) except -1:
        for item in items:
            self.emit(item)
        return 0

    cdef inline int push(self, int token) except -1:
        if self.height == self.stack.ob_size:
            array.resize(self.stack, 2 * self.height)
        self.stack.data.as_ints[self.height] = token
        self.stack.data.as_ints[self.height + 1] = <int>self.start
        self.height += 2
        return 0

    cdef inline int top(self) noexcept:
        return self.stack.data.as_ints[self.height - 2] if self.height else END

    cdef inline int unwind(self, int binding) except -1:
        """Emit the pending operators that bind at least this tightly."""
        while self.top() >= RELATION and self.binding[-self.top()] >= binding:
            if self.top() < IFF:
                self.calculate(self.top(), self.top_place())
            else:
                self.want_condition()
                self.emit(self.top())
            self.height -= 2
        return 0

    cdef inline int want_condition(self) except -1:
        """Make sure that the last operand is no sum or number, other than 0 and 1."""
        if self.value is None:
            return 0
        if self.value.parts or self.value.constant not in (0, 1):
            what = "sum" if self.value.parts else "number"
            cause = f"the {what} that ends here is compared with nothing, as a + b is in a + b > 1 & c"
            self.fail(cause, self.start)
        self.emit(TRUE if self.value.constant else FALSE)
        self.value = None
        return 0

    cdef object take_sum(self):
        """Take the last operand as a sum."""
        cdef Py_ssize_t i = self.length - 1
        taken, self.value = self.value, None
        if taken is not None:
            return taken
        while i >= self.end_of_numbers and self.code.data.as_ints[i] == NOT:
            i -= 1
        if i < self.end_of_numbers or self.code.data.as_ints[i] < 0:
            return Sum(0, 1, (None,))
        return Sum(0, 1, (2 * self.code.data.as_ints[i] + (self.length - 1 - i) % 2,))

    cdef int push_arithmetic(self, int operator) except -1:
        self.unwind(self.binding[-operator] + (operator == RELATION))
        if operator == RELATION and self.top() == RELATION:
            self.fail("comparisons do not chain; write 1 < a + b & a + b < 3", self.start)
        self.left_sides.append(self.take_sum())
        return self.push(operator)

    cdef int calculate(self, int operator, Py_ssize_t place) except -1:
        """Apply the operator of sums that is on top of the stack."""
        right = self.take_sum()
        left = Sum(0) if operator == NEGATIVE else self.left_sides.pop()
        if operator == TIMES and left.parts and right.parts:
            self.fail("* takes a number, the weight; for a product of conditions, write (a & b)", place)
        try:
            if operator == TIMES:
                self.value = left.times(right.constant) if left.parts else right.times(left.constant)
            elif operator == RELATION:
                self.compare(self.text[place : place + 1 + (self.peek(place + 1) == "=")], left.plus(right.times(-1)))
            else:
                self.value = left.plus(right if operator == PLUS else right.times(-1))
        except LimitError as error:
            self.fail(str(error), place)
        return 0

    cdef int compare(self, str relation, difference) except -1:
        weights, conditions = difference.terms()
        self.emit_all(comparison_code(relation, weights, difference.constant))
        self.end_of_numbers = self.length
        if (outcome := fixed_outcome(relation, weights, difference.constant, conditions)) is not None:
            self.doubts.append(sum_words.constant_doubt(self.excerpt(self.began[self.height - 2], self.start), outcome))
        return 0

    cdef str excerpt(self, Py_ssize_t start, Py_ssize_t end):
        """Return enough of a part of the text for a message."""
        return self.text[start : min(end, start + LONGEST_EXCERPT)]

    cdef int read_number(self) except -1:
        try:
            self.value = Sum(read_number(self.text[self.start : self.at]))
        except LimitError as error:
            self.fail(str(error), self.start)
        return 0

    cdef inline Py_ssize_t top_place(self) noexcept:
        return self.stack.data.as_ints[self.height - 1]

    cdef int close_bracket(self) except -1:
        self.unwind(0)
        cdef Py_UCS4 closing = self.char_at(self.start)
        if not self.height:
            self.fail(f"this '{closing}' closes no bracket", self.start)
        cdef Py_UCS4 opening = self.char_at(self.top_place())
        if not (opening == "(" and closing == ")") and CLOSING[<str>opening] != closing:
            self.fail(f"expected '{CLOSING[<str>opening]}' but found '{closing}'", self.start)
        if self.top() == CALL:
            self.close_call()
        self.height -= 2
        return 0

    cdef int keep_grouping(self, int operator) except -1:
        """Make (a & b) & c differ from a & b & c by two negations: BoolNet counts them as two arguments."""
        if self.code.data.as_ints[self.length - 1] == operator and self.top() != NOT:
            self.emit(NOT)
            self.emit(NOT)
        return 0

    cdef inline bint is_gate(self, int token) noexcept:
        """Tell whether an operator is a word right before a bracket."""
        return XOR <= token <= AND and self.char_at(self.start).isalpha() and self.peek(self.at) == "("

    cdef inline bint is_next_factor(self, int token, Py_ssize_t previous) noexcept:
        """Tell whether a bracket stands between two operands, as in x(y + 1) and (x + 1)y."""
        return token == OPEN or (token >= TRUE and self.char_at(previous) in ")]}")

    cdef int open_call(self) except -1:
        cdef Call call = Call.__new__(Call)
        call.name = self.text[self.start : self.at].lower()
        call.starts = [self.length]
        self.calls.append(call)
        self.scan()  # the bracket
        call.places = [self.at]
        return self.push(CALL)

    cdef int next_argument(self) except -1:
        """Pass a comma. ITE(s, p, q) becomes s & p | !s & q, and Equal(a, b, c) becomes (a <=> b) & (a <=> c)."""
        cdef Call call = self.calls[len(self.calls) - 1]
        cdef Py_ssize_t done = len(call.starts)
        self.want_condition()
        if done == 1 and (call.name == "ite" or call.name in EQUALS):
            call.first = self.share(call.starts[0])
        elif call.name == "ite":
            self.emit_all([AND, *call.first, NOT])
        elif call.name in EQUALS:
            self.emit_all([IFF, *call.first] if done == 2 else [IFF, AND, *call.first])
        call.starts.append(self.length)
        call.places.append(self.at)
        return 0

    cdef list share(self, Py_ssize_t start):
        """Return a short code for the operand that begins at ``start``. To copy it would double it at each nesting."""
        if self.length - start <= 2:  # a name or a constant, perhaps negated
            return self.code[start : self.length].tolist()
        recall = [term.RECALL, self.shared.setdefault(self.code[start : self.length].tobytes(), len(self.shared))]
        self.length = start
        self.emit_all(recall)
        self.end_of_numbers = self.length
        return recall

    cdef int close_connective(self, Call call) except -1:
        cdef Py_ssize_t count = len(call.starts)
        if call.name in EQUALS:
            return self.emit_all([IFF] if count == 2 else [IFF, AND])
        example = CONNECTIVES[call.name]
        wanted = example.count(",") + 1
        if count != wanted:
            self.fail(f"{example} takes {wanted} inputs, but here it has {count:,}", self.top_place())
        return self.emit_all([AND, OR] if call.name == "ite" else [IMPLIES])

    cdef int close_call(self) except -1:
        cdef Call call = self.calls.pop()
        self.want_condition()
        if call.name.startswith("sum") and (call.threshold is None or not call.starts):
            self.fail(f"{call.name} takes its inputs and then a whole number, the threshold", self.start)
        if len(call.starts) < 2 and (call.name in GATES or call.name in EQUALS):  # as in a AND OR(b)
            self.fail(f"{call.name.title()}(...) takes two inputs or more", self.top_place())
        if call.name in CONNECTIVES or call.name in EQUALS:
            return self.close_connective(call)
        if call.name in GATES:
            for _ in call.starts[1:]:
                self.emit(GATES[call.name])
            return 0
        count = self.drop_repeats(call.starts)
        if call.name in ("all", "any"):
            for _ in range(count - 1):
                self.emit(AND if call.name == "all" else OR)
            return 0
        if count < len(call.starts):
            spans = zip(call.places[: len(call.starts)], call.places[1:] + [self.at])
            arguments = [self.excerpt(start, end - 1) for start, end in spans]
            self.doubts.append(sum_words.repeat_doubt(call.name, arguments, call.threshold))
        self.emit(term.EXACTLY if call.name == "sumis" else term.AT_LEAST)
        self.emit(count)
        self.emit(count // 2 + 1 if call.name == "maj" else call.threshold + (call.name == "sumgt"))
        self.end_of_numbers = self.length
        return self.emit(NOT) if call.name == "sumlt" else 0

    cdef Py_ssize_t drop_repeats(self, list starts) except -1:
        """Keep one of each repeated argument, as BoolNet does, and return how many are left."""
        spans = list(zip(starts, starts[1:] + [self.length]))
        if len({end - start for start, end in spans}) == len(spans):
            return len(spans)
        # An argument longer than all the others together repeats none. Not copying it keeps nesting linear.
        half = (self.length - starts[0]) // 2
        keys = [self.code[start:end].tobytes() if end - start <= half else None for start, end in spans]
        kept = dict(zip(keys, spans))
        if len(kept) < len(spans):
            arguments = [self.code[start:end] for start, end in kept.values()]
            self.length = starts[0]
            for argument in arguments:
                self.emit_all(argument)
        return len(kept)

    cdef int misplaced(self, int token, bint want_operand, Py_ssize_t previous) except -1:
        found = repr(shorten(self.text[self.start : self.at]))
        if want_operand and token == END:
            cause = "the rule ends where a name or a constant should follow"
            self.fail(cause if self.height else "the rule is empty", self.start)
        if want_operand:
            self.fail(f"expected a name, a constant or '(' but found {found}", self.start)
        before = self.text[previous : self.start].strip()
        if before.endswith(("+", "*")):
            self.fail(f"{shorten(before)!r} looks like arithmetic: {ARITHMETIC_ADVICE}", previous)
        cause = f"an operator is missing between {shorten(before)!r} and {found}"
        if self.polynomial:
            cause += "; write * for a product, or put a name with a space in double quotes"
        elif self.value is not None and before[-1:].isdigit():
            cause += "; write * after a weight"
        elif found == "'('" and before not in ")]}":
            cause += f"; the only functions are And, Or, Xor, Not, ITE, Implies, Equal, Equivalent, {', '.join(COUNTERS)}"
        elif before[-1:] not in ')]}"' and self.text[self.start].isalnum():
            cause += "; if they are one name with a space in it, put that in double quotes"
        return self.fail(cause, self.start)

    cdef int run(self) except -1:
        cdef bint want_operand = True
        cdef int token, nesting = 0
        cdef Py_ssize_t previous
        while True:
            previous = self.start
            token = self.scan()
            if self.polynomial and not want_operand and self.is_next_factor(token, previous):
                self.unwind(self.binding[-AND])
                self.push(AND)
                want_operand = True
            if want_operand:
                if self.sums:
                    self.began[self.height] = self.start
                if token >= TRUE:
                    self.emit(token)
                    want_operand = False
                elif token == THRESHOLD:
                    want_operand = False
                elif token == NUMBER:
                    self.read_number()
                    want_operand = False
                elif token == NOT or token == MINUS:
                    self.push(NOT if token == NOT else NEGATIVE)
                elif token == OPEN or token == CALL or self.is_gate(token):
                    nesting += 1
                    if nesting > max_nesting:
                        raise LimitError(f"the rule nests deeper than the limit of {MAX_NESTING:,} brackets")
                    self.push(OPEN) if token == OPEN else self.open_call()
                elif token != PLUS:
                    self.misplaced(token, True, previous)
            elif RELATION <= token <= PLUS:
                self.push_arithmetic(token)
                want_operand = True
            elif IFF <= token <= AND:
                if self.sums:
                    self.unwind(self.binding[-RELATION])
                    self.want_condition()
                if self.calls and self.char_at(previous) in ")]}":
                    self.keep_grouping(token)
                self.unwind(self.binding[-token] + (token == IMPLIES))  # => groups to the right
                self.push(token)
                want_operand = True
            elif token == CLOSE:
                self.close_bracket()
                nesting -= 1
            elif token == COMMA:
                self.unwind(0)
                if self.top() != CALL:
                    self.fail("a comma belongs only between the arguments of a function", self.start)
                self.next_argument()
                want_operand = True
            elif token == END:
                self.unwind(0)
                if self.height:
                    self.fail(f"this '{self.char_at(self.top_place())}' is never closed", self.top_place())
                return self.want_condition()
            else:
                self.misplaced(token, False, previous)

    cdef object term(self, Py_ssize_t start, Py_ssize_t end):
        """Read ``text[start:end]``."""
        self.start = self.at = start
        self.end = end
        self.length = 0
        self.earlier += len(self.used)
        self.used, self.doubts = [], []
        self.run()
        if self.sums:
            self.doubts += sum_words.name_doubts(self.text, self.odd_names, self.numbers, self.declared)
        code = self.code.data.as_chars[: self.length * sizeof(int)]
        if self.shared:
            code = array.array("i", [term.SAVE]).tobytes().join([*self.shared, code])
            self.shared = {}
        # This spares the call of a named tuple's constructor, which is written in Python.
        return new_tuple(Term, (tuple(self.used), code, self.stripped(start, end), tuple(self.doubts)))

    cdef str stripped(self, Py_ssize_t start, Py_ssize_t end):
        while start < end and is_space(self.char_at(start)):
            start += 1
        while start < end and is_space(self.char_at(end - 1)):
            end -= 1
        return self.text[start:end]


cdef Parser new_parser(str text, dialect, declared):
    cdef Parser parser = Parser.__new__(Parser)
    parser.text = text
    parser.characters, parser.width = PyUnicode_DATA(text), PyUnicode_KIND(text)
    parser.dialect, parser.declared = dialect, declared
    parser.words, parser.polynomial = dialect.words, dialect.polynomial
    parser.numbers, parser.names, parser.used, parser.calls = {}, [], [], []
    parser.shared = {}
    parser.places = array.clone(INTS, 32, False)
    parser.code, parser.stack = array.clone(INTS, 32, False), array.clone(INTS, 32, False)
    parser.binding[-NOT], parser.binding[-RELATION] = 9, 6
    parser.binding[-TIMES] = parser.binding[-NEGATIVE] = 8
    parser.binding[-PLUS] = parser.binding[-MINUS] = 7
    if dialect.sums:
        parser.sums, parser.left_sides, parser.began, parser.odd_names = True, [], {}, []
    for operator, binding in (<dict>dialect.binding).items():
        parser.binding[-<int>operator] = binding
    return parser


def parse(text, dialect=RULE, declared=(), Py_ssize_t start=0):
    """Read ``text[start:]`` as a term. A word in ``declared`` is a name whatever it looks like."""
    cdef str whole = str(text)
    start = min(start, len(whole))
    try:
        return new_parser(whole, dialect, declared).term(start, len(whole))
    except ParseError:
        if dialect.polynomial or not sum_words.has_relation(whole, start):
            raise
    return new_parser(whole, dialect._replace(sums=True), declared).term(start, len(whole))


def parse_lines(str text, Py_ssize_t start):
    """Read lines of ``identifier, rule`` from ``start`` on, between blank lines and ``#`` comments.

    Return the terms and the line numbers by identifier, and the names without a rule. Return None if anything
    else is there, even what the general reader of a .bnet understands: quotes, other brackets, a header.
    """
    cdef Parser parser = new_parser(text, RULE, ())
    cdef Py_ssize_t line_end, end, comma, number = text.count("\n", 0, start)
    cdef dict terms = {}, lines = {}
    cdef str name
    for mark in '"[{':
        if find(text, mark, start, len(text)) < len(text):
            return None
    while start < len(text):
        number += 1
        line_end = find(text, "\n", start, len(text))
        end = find(text, "#", start, line_end)
        comma = find(text, ",", start, end)
        name = parser.stripped(start, comma)
        if name or comma < end:
            if comma == end or name in terms or not is_identifier(name):
                return None
            if parser.reserved(name) is not None or (len(name) == len("targets") and name.lower() == "targets"):
                return None
            try:
                terms[name] = parser.term(comma + 1, end)
            except (ParseError, LimitError):
                return None
            lines[name] = number
        start = line_end + 1
    return terms, lines, tuple([name for name in parser.names if name not in terms])


cdef inline Py_ssize_t find(str text, Py_UCS4 c, Py_ssize_t start, Py_ssize_t end) except -1:
    """Return the first place of a character in a range, or else the end of the range."""
    cdef Py_ssize_t place = PyUnicode_FindChar(text, c, start, end, 1)
    return place if place >= 0 else end
