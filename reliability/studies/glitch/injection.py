"""The campaigns of fault injection for a design, each held against the formulas."""

import math

from scipy import special

from reliability.core.glitch import injection
from reliability.core.glitch.crc import WIDEST
from reliability.core.glitch.rates import Computer, Store
from reliability.core.progress import Progress
from reliability.errors import InputError
from reliability.studies.glitch.inputs import GlitchStudy
from reliability.studies.glitch.result import (
    Agreement,
    CrcTrial,
    InjectedCount,
    InjectedPart,
    Injection,
    InjectionCampaign,
)

CORRUPTION = 0.25
# A longer checksum misses too seldom to count, so the campaigns are run again with one of this length.
COUNTABLE_BITS = 8
# A count differs from its formula if chance would take it so far to one side less often than this.
UNLIKELY = 1e-4
FEWEST_EXPECTED = 5


def check(computer: Computer) -> None:
    if max(computer.state.checksum_bits, computer.code.checksum_bits) > WIDEST:
        raise InputError(f"Injection has CRCs of up to {WIDEST} bits.")
    if not computer.state.bits or not computer.code.bits:
        raise InputError("Injection needs some state and some code to strike.")
    state = injection.on_bench(computer).state
    if math.ldexp(state.missed, -state.bits) > 1 - CORRUPTION:
        raise InputError("The state is too small for its code to be tried by injection.")
    injection.crc_for(state)


def _count(counted: int, cycles: int, chance: float) -> InjectedCount:
    agreement: Agreement = "too_rare" if 0 < cycles * chance < FEWEST_EXPECTED else "agrees"
    if special.bdtr(counted, cycles, chance) < UNLIKELY:
        agreement = "fewer"
    elif counted and special.bdtrc(counted - 1, cycles, chance) < UNLIKELY:
        agreement = "more"
    return InjectedCount(counted=counted, expected=cycles * chance, agreement=agreement)


def _campaign(
    campaign: injection.Campaign, shortened: bool, cycles: int, seed: int, progress: Progress
) -> InjectionCampaign:
    counts = campaign.counts(cycles // injection.CYCLES_A_BLOCK, seed, progress)
    return InjectionCampaign(
        faults=campaign.faults,
        shortened=shortened,
        parts={
            name: InjectedPart(
                undetected=_count(counts[name, "undetected"], cycles, ends.undetected),
                stops=_count(counts[name, "stop"], cycles, ends.stop),
            )
            for name, ends in campaign.expected().items()
        },
        stopped=counts["output", "stop"],
        wrong_distance=counts["output", "wrong"],
        too_short=counts["output", "short"],
    )


def _trial(store: Store, cycles: int, seed: int, progress: Progress) -> CrcTrial:
    return CrcTrial(
        checksum_bits=store.checksum_bits,
        corrects=store.corrects,
        polynomial=f"0x{injection.crc_for(store).polynomial:0{-(-store.checksum_bits // 4)}X}",
        expected=cycles * store.missed,
        missed=injection.misses(store, cycles, seed, progress),
    )


def inject(study: GlitchStudy, progress: Progress) -> Injection:
    cycles = -(-study.injection_cycles // injection.CYCLES_A_BLOCK) * injection.CYCLES_A_BLOCK
    own = injection.on_bench(study.computer)
    benches = list(dict.fromkeys([own, injection.on_bench(own, COUNTABLE_BITS)]))
    faults: list[injection.Faults] = ["flips", "scrambled"]
    campaigns = [injection.Campaign(bench, fault, CORRUPTION) for bench in benches for fault in faults]
    stores = list(dict.fromkeys(bench.state for bench in benches if bench.state.checksum_bits))
    tasks = len(campaigns) + len(stores)

    def share(task: int) -> tuple[int, int, Progress]:
        # Each task has a seed of its own, so that its counts are independent of the others'.
        return cycles, study.seed * tasks + task, progress.part(task / tasks, (task + 1) / tasks, "Injecting faults")

    return Injection(
        cycles=cycles,
        corruption=CORRUPTION,
        state_bits=own.state.bits,
        code_bits=own.code.bits,
        campaigns=[_campaign(one, one.computer != own, *share(task)) for task, one in enumerate(campaigns)],
        checks=[_trial(store, *share(task)) for task, store in enumerate(stores, len(campaigns))],
    )
