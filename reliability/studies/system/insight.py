"""What the logic itself says: cut sets, paths, the written-out function, and what is shared."""

import math
from collections import Counter
from itertools import islice

from reliability.core.logic import algebra
from reliability.core.logic.minimal_sets import minimal_sets
from reliability.core.logic.structure import Network
from reliability.core.logic.table import TooLarge
from reliability.core.progress import Progress
from reliability.studies.base.context import Context
from reliability.studies.system.result import ListedSet, Sets
from reliability.studies.system.standing import Solved

MOST_EVENTS_WRITTEN, MOST_TERMS_WRITTEN = 12, 40


def sets(solved: Solved, of_failures: bool, context: Context, progress: Progress) -> Sets | None:
    model, literal = solved.model, solved.root ^ (not of_failures)
    budget = max(1 << 16, 1 << (solved.study.node_budget.bit_length() - 2))
    try:
        family = minimal_sets(solved.diagram, literal, of_failures, model.structure.monotone, budget, progress)
    except TooLarge:
        context.warn(f"The {'cut sets' if of_failures else 'paths'} do not fit the node budget, and are left out.")
        return None
    names, chances, by_order = list(model.events), model.chances[not of_failures], family.by_order()
    top = [
        ListedSet(elements=[names[event] for event in events], probability=math.prod(chances[events]))
        for events in islice(family.most_probable(chances), solved.study.listed_sets)
    ]
    return Sets(
        count=sum(by_order.values()), by_order={str(order): count for order, count in by_order.items()}, top=top
    )


def _events_under_top(solved: Solved) -> list[int]:
    model = solved.model
    used = model.structure.under([model.structure.top])
    used |= {label: None for member in used for label in model.joint.get(member, ())}
    return [event for event, name in enumerate(model.events) if name in used]


def written_out(solved: Solved) -> tuple[str | None, str | None]:
    """When the top works, and its reliability as a polynomial. Either is None if too long to read."""
    events = _events_under_top(solved)
    if len(events) > MOST_EVENTS_WRITTEN:
        return None, None
    names = [list(solved.model.events)[event] for event in events]
    table = algebra.truth_table(solved.diagram, solved.root ^ 1, events)
    terms, coefficients = algebra.implicants(table), algebra.polynomial(table)
    products = [
        " ∧ ".join(("" if works else "¬") + names[bit] for bit, works in term.items()) or "always" for term in terms
    ]
    function = (
        " ∨ ".join(f"({product})" if len(terms) > 1 and " ∧ " in product else product for product in products)
        or "never"
    )
    polynomial = ""
    for bits, coefficient in coefficients.items():
        factors = [str(abs(coefficient))] * (abs(coefficient) != 1 or not bits) + [f"R({names[bit]})" for bit in bits]
        polynomial += f" {'+' if coefficient > 0 else '−'} {'·'.join(factors)}"
    return (
        function if len(terms) <= MOST_TERMS_WRITTEN else None,
        (polynomial.removeprefix(" +").strip() or "0") if len(coefficients) <= MOST_TERMS_WRITTEN else None,
    )


def sharing(solved: Solved) -> tuple[list[str], float]:
    """The elements that reach the top by more than one way, and the unreliability if they were separate items."""
    model, structure = solved.model, solved.model.structure
    rules = [structure.rules[name] for name in structure.under([structure.top]) if name in structure.rules]
    uses = Counter(str(operand) for rule in rules for operand in rule.operands)
    below = structure.under(name for name, count in uses.items() if count > 1)
    shared = [name for name in model.elements if name in below]
    if (
        not shared
        or model.joint
        or len(structure.plain) != len(structure.rules)
        or any(isinstance(r, Network) for r in rules)
    ):
        return shared, math.nan
    failures = {name: known.figure.failure for name, known in model.events.items()}
    return shared, algebra.as_if_independent(structure.plain, failures)[structure.top]
