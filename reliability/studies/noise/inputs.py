"""Records or spectra of noise, what to fit, and the limits to screen by."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from reliability.studies.base.inputs import (
    Count,
    NotNegative,
    Number,
    Positive,
    TableRef,
    TableStudy,
    Text,
    ask,
    refuse,
)

LOWEST, HIGHEST = 1e-12, 1e15
Hertz = Annotated[Positive, Field(ge=LOWEST, le=HIGHEST)]
COLUMNS = ["unit", "frequency", "density", "value"]


class NoiseStudy(TableStudy):
    kind: Literal["noise"]
    time_unit: Text = ask("Unit of time", "Frequencies are always in Hz.", "h", widget="none")
    sample_rate: Hertz | None = ask("Sample rate", "For a record.", None, unit="Hz")
    band: Annotated[list[Hertz], Field(min_length=2, max_length=2)] | None = ask(
        "Band", "Its low and high ends, separated by a space. Empty for all that the data allow.", None, unit="Hz"
    )
    max_level: Positive | None = ask(
        "Highest level allowed", "Density at 1 Hz. With none, a batch's outliers are rejected.", None
    )
    signal_unit: Annotated[Text, Field(max_length=20)] = ask("Unit of the signal", "A label, such as V or A.", "V")
    data: TableRef = ask(
        "Record or spectrum",
        "A record has a column value. A spectrum has frequency and density. For a batch, add unit.",
        widget="table",
        columns=COLUMNS,
    )
    after: TableRef | None = ask(
        "After treatment",
        "To compare: the same units, measured again after stress or annealing.",
        None,
        widget="table",
        columns=COLUMNS,
    )
    max_exponent: Positive | None = ask("Highest exponent allowed", default=None, more=True)
    max_floor: Positive | None = ask("Highest floor allowed", default=None, more=True)
    max_ratio: Positive | None = ask("Most growth allowed", "The level after, over that before.", None, more=True)
    voltage: Number | None = ask("Voltage on the sample", "For the Hooge parameter.", None, more=True, unit="V")
    carriers: Positive | None = ask("Number of carriers", "For the Hooge parameter.", None, more=True)
    scale: Literal["power", "amplitude", "decibel"] | None = ask(
        "The density is given as",
        "Power, unless you say otherwise.",
        None,
        more=True,
        labels=["Power, such as V²/Hz", "Amplitude, such as V/√Hz", "Decibels, such as dBV/√Hz"],
    )
    mains: Hertz | None = ask(
        "Mains frequency", "Its harmonics are masked. Empty to look for 50 or 60.", None, more=True, unit="Hz"
    )
    mask_lines: bool = ask("Mask narrow lines", "Those of the mains, and any others.", True, more=True)
    lorentzians: Annotated[Count, Field(le=5)] = ask("Most Lorentzian terms", "Each must be significant.", 3, more=True)
    mask: Annotated[list[tuple[NotNegative, NotNegative]], Field(max_length=100)] = ask(
        "Ranges to leave out", default=[], more=True, columns=["From, Hz", "To, Hz"]
    )

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if self.band and self.band[0] >= self.band[1]:
            refuse("The low end must come first, and be below the high end.", "band")
        for place, (low, high) in enumerate(self.mask):
            if low > high:
                refuse("The low end must come first.", "mask", place)
        if (self.voltage is None) != (self.carriers is None):
            lacking = "voltage" if self.voltage is None else "carriers"
            refuse("The Hooge parameter needs both the voltage and the number of carriers.", lacking)
        if self.voltage is not None and abs(self.voltage) < 1e-100:
            refuse("The Hooge parameter needs a voltage other than 0.", "voltage")
        if self.max_ratio and self.after is None:
            refuse("This limit needs a second measurement, after treatment.", "max_ratio")
        if self.mains and not self.mask_lines:
            refuse("The mains is masked only if narrow lines are.", "mains")
        return self
