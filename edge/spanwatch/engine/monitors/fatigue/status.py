"""A detail's part of the status."""

from collections.abc import Iterator
from dataclasses import dataclass

from spanwatch.base.times import iso, iso_or_none
from spanwatch.engine.alerts import Alerts
from spanwatch.engine.findings import Note, NoteWording
from spanwatch.engine.monitors.fatigue.assessment import Assessment
from spanwatch.engine.monitors.fatigue.code_check import passes_code_check
from spanwatch.engine.monitors.fatigue.findings import beta_finding
from spanwatch.engine.sources.source import CycleSource
from spanwatch.engine.sources.sources import Sources

_NOTABLE_SHARE = 0.01
_TOO_GOOD = ", so its figures may be too good, and no β alert eases."

SAMPLE = NoteWording(
    "provisional_sample",
    "information",
    "β rests on a sample, so it is provisional and raises no alert unless min_observed_days = 0.",
)
PROVISIONAL = NoteWording(
    "provisional",
    "information",
    "β is provisional, and raises no alert, until {days:g} days are observed (min_observed_days).",
)
REPEATED_TOO_OFTEN = NoteWording(
    "sample_repeated_too_often",
    "information",
    "The vehicles' record is too long to occur repeats_per_day times in a day, so β is too low.",
)
CALIBRATION_IN_DOUBT = NoteWording(
    "calibration_in_doubt", "doubt", "Gauge and virtual gauge disagree", _TOO_GOOD
)
GAUGE_FAILING = NoteWording("gauge_failing", "doubt", "Its gauge is failing or has just failed", _TOO_GOOD)
SCALE_FAILING = NoteWording("scale_failing", "doubt", "The scale is failing", _TOO_GOOD)
UNJUDGED = NoteWording(
    "alert_pending", "information", "{alert} The alerts follow when the service next judges β."
)
REPAIRED = NoteWording("repaired", "information", "Counted as new from its repair at {time}.")
AGE_UNKNOWN = NoteWording(
    "age_unknown",
    "information",
    "Counted as new when monitoring began. Set opened in [station] to add the years before.",
)
STOOD_IN = NoteWording(
    "stood_in",
    "information",
    "The virtual gauge has stood in for its gauge, and gave {share:.3g%} of the damage.",
)
CORRODED_THROUGH = NoteWording(
    "corroded_through",
    "information",
    "Corrosion has taken {loss_mm:.3g} mm, all of its plate. It counts as failed.",
)
CORRODED = NoteWording(
    "corroded",
    "information",
    "Corrosion has taken {loss_mm:.2g} mm. That counts as {more:.0f%} more stress in all its cycles, "
    "with no threshold or cut-off.",
)
UNDER_CUTOFF = NoteWording(
    "all_under_cutoff",
    "information",
    "Every range lies under the cut-off, so the damage is zero. β allows for a stress error.",
)
REJECTED_DAMAGE = NoteWording(
    "rejected_damage",
    "information",
    "The axles that screening rejected would be {share:.0f%} of the damage, if they are real. "
    "See which rules reject them.",
)


@dataclass(frozen=True, slots=True)
class CorrosionStatus:
    """A detail's loss of steel, and the two factors that it puts on the stress."""

    loss_mm: float
    section_factor: float
    pitting_factor: float


@dataclass(frozen=True, slots=True)
class Alternative:
    """A concrete detail's figures under one assumption about its section."""

    used: bool
    max_range_mpa: float
    life_years: float | None


@dataclass(frozen=True, slots=True)
class DetailStatus:
    """A detail's damage, β and years left. docs/status.md describes the fields."""

    channel: str | None
    effect: str | None
    curve: str
    max_range_mpa: float
    damage: float
    damage_without_cutoff: float
    share_above_threshold: float | None
    rejected_share: float | None
    damage_to_date: float | None
    measured_share: float | None
    virtual_share: float
    rate_cov: float | None
    stress_cov: float
    corrosion: CorrosionStatus | None
    beta: float | None
    last_good_data: str | None
    target_beta: float
    overstress_mpa: float
    provisional: bool
    years_to_target: float | None
    life_years: float | None
    passes_code_check: bool | None
    alternatives: dict[str, Alternative]
    notes: list[Note]


def detail_status(
    assessment: Assessment, source: CycleSource, sources: Sources, alerts: Alerts
) -> DetailStatus:
    """The status of a detail. Whether its source is trusted is asked of `sources`."""
    detail, model, corroding = assessment.detail, assessment.stress_model, assessment.stress_model.corroding
    rejected = source.rejected
    rejected_share = None if rejected is None else assessment.share_of(rejected)
    notes = list(_notes(assessment, sources.by_name[source.name], sources, alerts))
    if rejected_share and rejected_share >= _NOTABLE_SHARE:
        notes.append(REJECTED_DAMAGE(detail.name, share=rejected_share))
    return DetailStatus(
        channel=detail.channel,
        effect=None if detail.channel else source.name,
        curve=detail.sn_curve.name,
        max_range_mpa=assessment.max_range_mpa(model),
        damage=assessment.damage,
        damage_without_cutoff=assessment.damage_without_cutoff,
        share_above_threshold=assessment.share_above_threshold,
        rejected_share=rejected_share,
        damage_to_date=assessment.damage_to_date,
        measured_share=assessment.measured_share,
        virtual_share=model.virtual_share,
        rate_cov=assessment.rate_cov,
        stress_cov=model.stress_cov,
        corrosion=CorrosionStatus(corroding.loss_mm, corroding.section_factor, corroding.pitting_factor)
        if corroding
        else None,
        beta=assessment.beta,
        last_good_data=iso_or_none(assessment.last_good_data_ns),
        target_beta=detail.target,
        overstress_mpa=detail.overstress_limit_mpa,
        provisional=assessment.provisional,
        years_to_target=assessment.years_to_target,
        life_years=assessment.life_years(model),
        passes_code_check=passes_code_check(assessment),
        alternatives={
            name: Alternative(other == model, assessment.max_range_mpa(other), assessment.life_years(other))
            for name, other in model.alternatives().items()
        },
        notes=notes,
    )


def _notes(assessment: Assessment, source: CycleSource, sources: Sources, alerts: Alerts) -> Iterator[Note]:
    detail, station, model = assessment.detail, assessment.station, assessment.stress_model
    name, is_trusted = detail.name, sources.is_trusted(source)
    if assessment.why_no_rate:
        yield assessment.why_no_rate
    elif assessment.provisional:
        yield (
            SAMPLE(name)
            if station.recording == "sample"
            else PROVISIONAL(name, days=station.min_observed_days)
        )
    if assessment.is_repeated_too_often and not detail.channel:
        yield REPEATED_TOO_OFTEN(name)
    if sources.calibration_is_in_doubt(source):
        yield CALIBRATION_IN_DOUBT(name)
    elif not is_trusted and assessment.last_good_data_ns is not None:
        yield (GAUGE_FAILING if detail.channel else SCALE_FAILING)(name)
    if unjudged := beta_finding(assessment, alerts, is_trusted=is_trusted):
        yield UNJUDGED(name, alert=unjudged.text)
    if assessment.repaired_ns is not None:
        yield REPAIRED(name, time=iso(assessment.repaired_ns))
    elif assessment.beta is not None and not station.opened:
        yield AGE_UNKNOWN(name)
    if detail.channel and model.virtual_share:
        yield STOOD_IN(name, share=model.virtual_share)
    if (corroding := model.corroding) and corroding.is_corroded_through:
        yield CORRODED_THROUGH(name, loss_mm=corroding.loss_mm)
    elif corroding and corroding.loss_mm:
        yield CORRODED(
            name, loss_mm=corroding.loss_mm, more=corroding.section_factor * corroding.pitting_factor - 1
        )
    if assessment.damage_without_cutoff > assessment.damage == 0:
        yield UNDER_CUTOFF(name)
