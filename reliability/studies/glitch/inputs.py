"""A cyclic computer, its protection, and what to hold it against."""

from typing import Annotated, Literal

from pydantic import Field

from reliability.core.glitch.rates import Computer, Store
from reliability.studies.base.inputs import Count, Input, Name, NotNegative, Positive, Probability, Study, Text, ask

CheckBits = Annotated[Count, Field(le=512)]
Copies = Annotated[Count, Field(ge=1, le=16)]
Corrects = Annotated[Count, Field(le=16)]
Repeats = Annotated[Count, Field(ge=1, le=3)]


class GlitchState(Input):
    bits: Count = ask("Size", "What is kept from one cycle to the next.", unit="bits")
    checksum_bits: CheckBits = ask("Checksum", "0 for none.", 0, unit="bits")
    copies: Copies = ask("Copies", "The first that passes its check is used.", 1)
    corrects: Corrects = ask("Flips corrected", "0 if the checksum only detects.", 0)


class GlitchExecution(Input):
    rate: NotNegative = ask("Processor upsets", unit="per h")
    duration: NotNegative = ask("One execution takes", unit="s")
    repeats: Repeats = ask("Executions", "1, 2 compared, or 3 voted.", 1)
    same_wrong: Annotated[Probability, Field(le=0.5)] = ask(
        "Wrong results agree", "The chance that two are the same, at most 0.5.", 0.5
    )


class GlitchCode(Input):
    bits: Count = ask("Size", "The program and its constants.", unit="bits")
    checksum_bits: CheckBits = ask("Checksum", "Checked in every cycle. 0 for none.", 0, unit="bits")


class GlitchScheme(Input):
    """What is left out is as in the study's own design."""

    state_checksum_bits: CheckBits | None = ask("State checksum", default=None, unit="bits")
    copies: Copies | None = ask("Copies", default=None)
    corrects: Corrects | None = ask("Flips corrected", default=None)
    repeats: Repeats | None = ask("Executions", default=None)
    code_checksum_bits: CheckBits | None = ask("Code checksum", default=None, unit="bits")
    extra_cost: NotNegative = ask("Extra cost", default=0.0)


class GlitchPrices(Input):
    memory: NotNegative = ask("Memory", "Of the state and the code with no protection. More costs in proportion.", 1.0)
    execution: NotNegative = ask("One execution", "Of the processor's time for one execution in each cycle.", 1.0)


class GlitchStudy(Study):
    kind: Literal["glitch"]
    time_unit: Text = ask("Unit of time", "Rates are always per hour.", "h", widget="none")
    cycle: Positive = ask("Cycle", "The time from one result to the next.", unit="s")
    bit_rate: NotNegative = ask("Upsets per bit", "In memory.", unit="per h")
    target_sil: Annotated[Count, Field(ge=1, le=4)] | None = ask("Target SIL", "1 to 4.", None)
    max_stops_per_hour: Positive | None = ask("Most safe stops", "If there is a limit.", None, unit="per h")
    state: GlitchState = ask("State")
    execution: GlitchExecution = ask("Execution")
    code: GlitchCode = ask("Code")
    schemes: Annotated[dict[Name, GlitchScheme], Field(max_length=100)] = ask(
        "Other schemes of protection",
        "An empty cell is as in the design above. With no rows, all the usual schemes are searched.",
        {},
    )
    injection: bool = ask("Confirm by fault injection", "Flips bits in a braking computation, and counts.", False)
    injection_cycles: Annotated[Count, Field(ge=10_000, le=2_000_000)] = ask(
        "Cycles to inject", "In each campaign, rounded up to ten thousands.", 50_000, more=True
    )
    prices: GlitchPrices = ask("Prices", "In any one unit.", GlitchPrices.model_construct(), more=True)

    @property
    def computer(self) -> Computer:
        return Computer(
            self.cycle,
            self.bit_rate,
            Store(self.state.bits, self.state.checksum_bits, self.state.copies, self.state.corrects),
            Store(self.code.bits, self.code.checksum_bits),
            self.execution.rate,
            self.execution.duration,
            self.execution.repeats,
            self.execution.same_wrong,
        )

    @property
    def has_target(self) -> bool:
        return self.target_sil is not None or self.max_stops_per_hour is not None
