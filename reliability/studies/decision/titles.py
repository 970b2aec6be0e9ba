"""What the methods, and the figures of other studies, are called."""

from reliability.core.decision.methods import Method

METHOD_TITLES: dict[Method, str] = {
    "weighted_sum": "Weighted sum",
    "maximin": "Maximin",
    "weighted_product": "Weighted product",
    "ideal_point": "Ideal point",
    "lexicographic": "Lexicographic order",
    "dominant_criterion": "Dominant criterion",
    "successive_concessions": "Successive concessions",
    "electre": "ELECTRE",
    "ahp": "AHP",
    "fuzzy": "Fuzzy preference",
    "cost_effectiveness": "Cost-effectiveness",
}

_LIVES = {"b10_life": "B10 life", "mean_life": "Mean life", "reliability": "Reliability"}
# What the form offers from each kind. A file may name any other number of a result by its dotted key.
FIGURES = {
    "system": {
        "reliability": "Reliability",
        "unreliability": "Probability of failure",
        "availability": "Availability",
        "mtbf": "MTBF",
        "failure_rate": "Failure rate",
        "mean_life": "Mean life",
    },
    "life_fit": _LIVES,
    "degradation": _LIVES,
    "accelerated_life": _LIVES,
    "small_sample": {"mtbf": "MTBF", "failure_rate": "Failure rate"},
    "growth": {"mtbf": "MTBF"},
    "markov": {
        "steady_availability": "Long-run availability",
        "steady_unavailability": "Long-run unavailability",
        "availability": "Availability",
        "reliability": "Reliability",
        "mean_time_to_failure": "Mean time to failure",
    },
    "simulation": {
        "availability": "Availability",
        "reliability": "Reliability",
        "failures": "System failures",
        "downtime": "Downtime",
        "cost": "Cost",
    },
    "test_plan": {
        "expected_time.good": "Expected time on test, if good",
        "expected_time.bad": "Expected time on test, if bad",
        "producer_risk": "Producer's risk",
        "consumer_risk": "Consumer's risk",
    },
    "limit_state": {"risk": "Risk now", "unacceptable_at": "Age at which the risk is unacceptable"},
    "glitch": {
        "undetected_per_hour": "Undetected faults per hour",
        "stops_per_hour": "Safe stops per hour",
        "sil": "Integrity level",
    },
    "noise": {"level": "Noise level"},
    "exposure": {"total_risk": "Total risk", "residual_risk": "Risk left after the measures"},
}


def in_a_sentence(method: Method) -> str:
    title = METHOD_TITLES[method]
    return title if title.isupper() else title.lower()
