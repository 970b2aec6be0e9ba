"""Arithmetic written by users. It is parsed into a tree and walked; nothing in it is ever run as code."""

import ast
import operator
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass
from functools import reduce
from typing import TypeAlias

import numpy as np

from reliability.core.arrays import Numeric
from reliability.errors import InputError, suggestion

LONGEST, DEEPEST = 10_000, 60


@dataclass(frozen=True, eq=False)
class Call:
    name: str
    arguments: tuple["Term", ...]


# A number, a variable's name, or a function of terms.
Term: TypeAlias = float | str | Call


@dataclass(frozen=True)
class Function:
    apply: Callable[..., Numeric]
    # The numbers of arguments that it takes.
    arities: Collection[int]


ANY = range(1, LONGEST)


def _folded(function: Callable[[Numeric, Numeric], Numeric]) -> Function:
    return Function(lambda *values: 1.0 * reduce(function, values), ANY)


def _test(function: Callable[[Numeric, Numeric], Numeric]) -> Function:
    return Function(lambda a, b: 1.0 * function(a, b), [2])


def _switch(*values: Numeric) -> Numeric:
    """Pairs of a condition and its value, then the value for when none holds."""
    result = values[-1]
    for condition, value in reversed(list(zip(values[:-1:2], values[1::2], strict=True))):
        result = np.where(condition, value, result)
    return result


ARITHMETIC = {
    **{name: Function(getattr(np, name), [1]) for name in ("abs", "exp", "log", "log10", "sqrt", "ceil", "floor")},
    **{
        name: Function(getattr(np, name), [1])
        for name in ("sin", "cos", "tan", "sinh", "cosh", "tanh", "asin", "acos", "atan")
    },
    "pi": Function(lambda: np.pi, [0]),
    "neg": Function(np.negative, [1]),
    "add": _folded(np.add),
    "sub": _folded(np.subtract),
    "mul": _folded(np.multiply),
    "div": _folded(np.divide),
    "min": _folded(np.minimum),
    "max": _folded(np.maximum),
    "mean": Function(lambda *values: sum(values) / len(values), ANY),
    "pow": Function(np.power, [2]),
    "mod": Function(np.fmod, [2]),
    "and": _folded(np.logical_and),
    "or": _folded(np.logical_or),
    "not": Function(lambda value: 1.0 * np.logical_not(value), [1]),
    "eq": _test(operator.eq),
    "df": _test(operator.ne),
    "lt": _test(operator.lt),
    "gt": _test(operator.gt),
    "leq": _test(operator.le),
    "geq": _test(operator.ge),
    "ite": Function(_switch, [3]),
    "switch": Function(_switch, range(1, LONGEST, 2)),
}
OPERATORS: dict[type, str] = {
    **{
        ast.Add: "add",
        ast.Sub: "sub",
        ast.Mult: "mul",
        ast.Div: "div",
        ast.Pow: "pow",
        ast.Mod: "mod",
        ast.USub: "neg",
    },
    **{ast.And: "and", ast.Or: "or", ast.Not: "not", ast.UAdd: "add"},
    **{ast.Eq: "eq", ast.NotEq: "df", ast.Lt: "lt", ast.Gt: "gt", ast.LtE: "leq", ast.GtE: "geq"},
}


def parse(text: str, functions: Mapping[str, Function], variables: Collection[str]) -> Term:
    def term(node: ast.expr, depth: int) -> Term:
        def call(name: str, *arguments: ast.expr) -> Call:
            if name not in functions:
                raise InputError(f"'{name}' is not a known function.{suggestion(name, functions)}")
            if len(arguments) not in functions[name].arities:
                raise InputError(f"'{name}' cannot take {len(arguments)} arguments.")
            return Call(name, tuple(term(argument, depth + 1) for argument in arguments))

        if depth > DEEPEST:
            raise InputError(f"The formula is nested more than {DEEPEST} deep.")
        match node:
            case ast.Constant(value=int() | float() as number):
                return float(number)
            case ast.Name(id=name):
                if name not in variables:
                    raise InputError(f"'{name}' is not defined.{suggestion(name, variables)}")
                return name
            case ast.Call(func=ast.Name(id=name), args=arguments, keywords=[]):
                return call(name, *arguments)
            case ast.BinOp(left, op, right) | ast.Compare(left, [op], [right]) if type(op) in OPERATORS:
                return call(OPERATORS[type(op)], left, right)
            case ast.UnaryOp(sign, operand) if type(sign) in OPERATORS:
                return call(OPERATORS[type(sign)], operand)
            case ast.BoolOp(junction, values):
                return call(OPERATORS[type(junction)], *values)
        raise InputError(f"'{ast.unparse(node)[:60]}' is not arithmetic that a formula can hold.")

    if len(text) > LONGEST:
        raise InputError(f"A formula may have at most {LONGEST} characters.")
    try:
        return term(ast.parse(text.replace("^", "**").strip(), mode="eval").body, 0)
    except (SyntaxError, ValueError, OverflowError, RecursionError, MemoryError):
        raise InputError(f"'{text[:60]}' cannot be read as a formula.") from None


def evaluate(term: Term, apply: Callable[[Call, list[Numeric]], Numeric], variables: Mapping[str, Numeric]) -> Numeric:
    if isinstance(term, Call):
        return apply(term, [evaluate(argument, apply, variables) for argument in term.arguments])
    return variables[term] if isinstance(term, str) else np.float64(term)


def walk(term: Term) -> list[Term]:
    """The term and everything in it."""
    return (
        [term, *(inner for argument in term.arguments for inner in walk(argument))]
        if isinstance(term, Call)
        else [term]
    )
