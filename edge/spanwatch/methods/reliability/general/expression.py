"""A limit state written as text. It can do arithmetic and nothing else.

Python only parses the text. The tree becomes a list of numpy operations on floats, without loops, so
neither time nor memory depends on the values.
"""

import ast
import unicodedata
import warnings
from collections.abc import Callable, Collection, Mapping
from functools import reduce
from typing import Any, NamedTuple

import numpy as np

from spanwatch.base.arrays import Floats
from spanwatch.base.errors import InputError, suggestion

_LONGEST = 20_000
_MOST_BEAMS = 10
_TYPESET = str.maketrans("−\N{EN DASH}×\N{MIDDLE DOT}", "--**")


class Function(NamedTuple):
    """A function or operator that an expression may use."""

    call: Callable[..., Any]
    arguments: tuple[str, ...] = ("x",)
    sums_up: bool = False
    """Whether it gives one number for the whole member."""
    takes_fields: bool = True
    cost: int = 1
    """Its time, counted in additions."""
    has_corners: bool = False
    """Whether it has several branches, of which FORM sees only one."""
    implied: tuple[str, ...] = ()
    """Expressions whose values follow the arguments."""


class _Operation(NamedTuple):
    function: Function
    operands: int


_Step = str | Floats | _Operation


class Member(NamedTuple):
    """What a member adds to the language."""

    functions: dict[str, Function]
    positions: dict[str, Floats]
    """The positions of its cells as a column, by the name that g uses for them."""


def _over_the_member(reduction: Callable[..., Any]) -> Function:
    return Function(
        lambda x: reduction(x, axis=0) if np.ndim(x) == 2 else x,
        sums_up=True,
        has_corners=reduction is not np.mean,
    )


def _comparison(compare: np.ufunc) -> Function:
    """The function that gives 1 or 0 by this comparison, and is undefined if either side is."""
    return Function(lambda a, b: np.where(np.isnan(a) | np.isnan(b), np.nan, compare(a, b)))


_CONSTANTS = {"pi": np.array(np.pi), "e": np.array(np.e)}
_PLAIN = "sqrt exp log log10 sin cos tan asin acos atan sinh cosh tanh floor ceil"
_FUNCTIONS = {name: Function(getattr(np, name)) for name in _PLAIN.split()} | {
    "abs": Function(np.abs, has_corners=True),
    "min": _over_the_member(np.min),
    "max": _over_the_member(np.max),
    "mean": _over_the_member(np.mean),
}
_OF_SEVERAL = {
    "min": Function(lambda *values: reduce(np.minimum, values), has_corners=True),
    "max": Function(lambda *values: reduce(np.maximum, values), has_corners=True),
}
_OPERATORS: dict[type[ast.AST], Function] = {
    ast.Add: Function(np.add),
    ast.Sub: Function(np.subtract),
    ast.Mult: Function(np.multiply),
    ast.Div: Function(np.divide),
    ast.Pow: Function(np.power),
    ast.USub: Function(np.negative),
    ast.UAdd: Function(np.positive),
}
_COMPARISONS: dict[type[ast.AST], Function] = {
    ast.Lt: _comparison(np.less),
    ast.LtE: _comparison(np.less_equal),
    ast.Gt: _comparison(np.greater),
    ast.GtE: _comparison(np.greater_equal),
}
_CHOICE = Function(
    lambda test, yes, no: np.where(test == 1, yes, np.where(test == 0, no, np.nan)), has_corners=True
)


class Expression:
    """A checked expression, which is called with the variables' values.

    `fields` are those of the `names` that vary along the member. `key` names the text in errors.
    """

    def __init__(
        self,
        text: str,
        names: Collection[str],
        fields: Collection[str] = (),
        member: Member | None = None,
        key: str = "g",
    ) -> None:
        self._names = {unicodedata.normalize("NFKC", name): name for name in names}  # as Python reads them
        self._functions = _FUNCTIONS | member.functions if member else _FUNCTIONS
        self._constants = _CONSTANTS | member.positions if member else _CONSTANTS
        self._text = " ".join(text.translate(_TYPESET).split())
        self._steps: list[_Step] = []
        self.names: set[str] = set()
        self.cost, self.has_corners, self._beams = 0, False, 0
        try:
            self._compile()
            if (fields or member) and self._varies_along_the_member(fields):
                raise InputError(
                    "has a value at each point of a field, and must be one number. Use min(...), max(...) or "
                    "mean(...) over the member"
                )
        except InputError as error:
            raise InputError(f"{key} {error}") from None

    def _compile(self) -> None:
        waiting = [_parse(self._text)]
        while waiting:  # no recursion: a long sum is a deep tree
            step, operands = self._read(waiting.pop())
            self._steps.append(step)
            waiting += operands
        self._steps.reverse()

    def __call__(self, values: Mapping[str, Floats]) -> Any:
        stack: list[Any] = []
        for step in self._steps:
            if not isinstance(step, _Operation):
                stack.append(values[step] if isinstance(step, str) else step)
            elif step.operands == 2:  # most are, and this is quicker
                right = stack.pop()
                stack[-1] = step.function.call(stack[-1], right)
            else:
                stack[-step.operands :] = [step.function.call(*stack[-step.operands :])]
        return stack[0]

    def _varies_along_the_member(self, fields: Collection[str]) -> bool:
        stack: list[bool] = []
        for step in self._steps:
            if isinstance(step, _Operation):
                function, varying = step.function, stack[-step.operands :]
                if not function.takes_fields and any(varying[: len(function.arguments)]):
                    raise InputError(f"gives a field as the beam's {function.arguments[0]}: give one number")
                stack[-step.operands :] = [any(varying) and not function.sums_up]
            else:
                stack.append(step in fields if isinstance(step, str) else step.ndim > 0)
        return stack[0]

    def _read(self, node: ast.AST | tuple[ast.Compare]) -> tuple[_Step, list[Any]]:
        """A step, and its operands. A comparison is allowed only as a test, which a tuple marks."""
        operands: list[Any]
        match node:
            case ast.BinOp() if type(node.op) in _OPERATORS:
                function, operands = _OPERATORS[type(node.op)], [node.left, node.right]
            case ast.Constant(value=float() | int() as value) if not isinstance(value, bool):
                if value > 1e308:
                    raise InputError("has a number beyond 1e308: correct it")
                return np.array(float(value)), []
            case ast.Name(id=name) if name in self._names:
                self.names.add(self._names[name])
                return self._names[name], []
            case ast.Name(id=name) if name in self._constants:
                return self._constants[name], []
            case ast.Name(id=name):
                raise InputError(
                    f"uses {name[:40]!r}, which is not a variable. {suggestion(name, self._names.values())}"
                )
            case ast.UnaryOp(op, operand) if type(op) in _OPERATORS:
                function, operands = _OPERATORS[type(op)], [operand]
            case ast.IfExp(ast.Compare(ops=[op]) as test, yes, no) if type(op) in _COMPARISONS:
                function, operands = _CHOICE, [(test,), yes, no]
            case (ast.Compare(left, [op], [right]),):
                function, operands = _COMPARISONS[type(op)], [left, right]
            case ast.Call(ast.Name(id=name), operands, keywords=[]):
                function = self._function(name, len(operands))
                operands = [*operands, *map(_parse, function.implied)]
            case _:
                assert isinstance(node, ast.AST)
                part = (ast.get_source_segment(self._text, node) or "")[:60]
                raise InputError(f"can only do arithmetic, and cannot have {part!r}. {_cure(node)}")
        self.cost += function.cost
        self.has_corners |= function.has_corners
        return _Operation(function, len(operands)), operands

    def _function(self, name: str, count: int) -> Function:
        if name in _OF_SEVERAL and count > 1:
            return _OF_SEVERAL[name]
        if name not in self._functions:
            raise InputError(f"calls {name[:40]!r}, which it cannot. {suggestion(name, self._functions)}")
        function = self._functions[name]
        self._beams += name not in _FUNCTIONS
        if self._beams > _MOST_BEAMS:
            raise InputError(f"works out the beam over {_MOST_BEAMS} times: simplify it")
        if count != len(function.arguments):
            raise InputError(f"gives {name} {count} values: write {name}({', '.join(function.arguments)})")
        return function


def _parse(text: str) -> Any:
    if len(text) > _LONGEST:
        raise InputError(f"has over {_LONGEST:,} characters: shorten it")
    if "#" in text:
        raise InputError("cannot hold a comment: remove the #")
    try:
        with warnings.catch_warnings(action="ignore"):
            return ast.parse(text, mode="eval").body
    except (RecursionError, MemoryError):
        raise InputError("is nested too deeply: simplify it") from None
    except (SyntaxError, ValueError) as error:
        at = getattr(error, "offset", None) or len(text)
        raise InputError(
            f"is not an expression, near {text[max(at - 20, 0) : at + 20]!r}. Write it as A*fy - P, with "
            "* for each product and every bracket closed"
        ) from None


def _cure(node: ast.AST) -> str:
    """Advice on what to write in place of syntax that is not allowed."""
    match node:
        case ast.BinOp(op=ast.BitXor()):
            return "Write a power as x**2"
        case ast.Compare():
            return "Write resistance minus load: failure is g <= 0"
        case ast.IfExp():
            return "Write a choice as: a if x < b else c"
        case ast.Tuple():
            return "Numbers take a decimal point"
    return "Use numbers, variables, + - * / ** and functions such as sqrt(x)"
