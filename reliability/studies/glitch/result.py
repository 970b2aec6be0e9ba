"""What a glitch study gives."""

from typing import Literal

from reliability.studies.base.results import Real, Result, Verdict

Agreement = Literal["agrees", "fewer", "more", "too_rare"]


class GlitchRates(Result):
    undetected_per_hour: Real
    stops_per_hour: Real


class GlitchPart(GlitchRates):
    # The chance in one cycle, for one copy or one execution.
    corruption: Real
    undetected_share: Real
    stops_share: Real


class PricedScheme(GlitchRates):
    name: str
    state_checksum_bits: int
    copies: int
    corrects: int
    repeats: int
    code_checksum_bits: int
    sil: int
    memory_bits: int
    fits_cycle: bool
    cost: Real
    # None if there is no target.
    meets: bool | None


class InjectedCount(Result):
    counted: int
    expected: Real
    agreement: Agreement


class InjectedPart(Result):
    undetected: InjectedCount
    stops: InjectedCount


class InjectionCampaign(Result):
    faults: Literal["flips", "scrambled"]
    # Whether the checksums were cut short, so that their misses can be counted.
    shortened: bool
    parts: dict[str, InjectedPart]
    # Whole cycles, by what reached the brakes.
    stopped: int
    wrong_distance: int
    too_short: int


class CrcTrial(Result):
    checksum_bits: int
    corrects: int
    polynomial: str
    expected: Real
    # By the sort of error.
    missed: dict[str, int]


class Injection(Result):
    cycles: int
    corruption: Real
    state_bits: int
    code_bits: int
    campaigns: list[InjectionCampaign]
    checks: list[CrcTrial]


class GlitchResult(GlitchRates):
    sil: int
    verdict: Verdict | None
    parts: dict[str, GlitchPart]
    # The study's own comes first.
    schemes: list[PricedScheme]
    cheapest: PricedScheme | None
    # For each level that some scheme reaches, within the limit on safe stops.
    cheapest_by_sil: dict[str, PricedScheme]
    injection: Injection | None
