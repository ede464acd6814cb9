"""A detail's part of the status."""

from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np

from spanwatch.base.arrays import runs
from spanwatch.base.documents import NOT_IN_JSON
from spanwatch.base.times import iso, iso_or_none
from spanwatch.engine.alerts import Alerts
from spanwatch.engine.findings import Note, NoteWording
from spanwatch.engine.monitors.fatigue.assessment import Assessment
from spanwatch.engine.monitors.fatigue.code_check import has_infinite_life, passes_code_check
from spanwatch.engine.monitors.fatigue.findings import Standing, beta_finding, standing
from spanwatch.engine.sources.source import CycleSource
from spanwatch.engine.sources.sources import Sources

_NOTABLE_SHARE = 0.01
_LEAST_LOAD_MPA = 1.0
_DOUBTFUL_GATE_SHARE = 0.5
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
UNSEEN_HOURS = NoteWording(
    "hours_never_seen",
    "information",
    "β is provisional, and raises no alert, until these hours have been observed: {hours}. "
    "Meanwhile they are taken to be busy.",
)
SEASON_DECIDES = NoteWording(
    "season_lowers_beta",
    "caution",
    "β allows for seasons that are not yet observed. Without them it would be {beta:.2f}, and stand better "
    "against its target.",
)
FALL_UNCONFIRMED = NoteWording(
    "fall_unconfirmed",
    "doubt",
    "Its rate of damage has fallen since {since}, and nobody has confirmed that the traffic did.",
)
BEGAN_CLOSED = NoteWording(
    "began_closed",
    "information",
    "The road was next to empty until {day}, so the traffic since then stands for the years before "
    "monitoring. If those were as light, declare an [[era]].",
)
NO_LOAD_SEEN = NoteWording(
    "no_load_seen",
    "doubt",
    f"Its gauge has never moved by {_LEAST_LOAD_MPA:g} MPa, so no traffic is known. Check its bond and unit.",
)
GATE_ALLOWED_FOR = NoteWording(
    "gate_hides_damage", "information", "The gate hides about {share:.0f%} of the damage, which β allows for."
)
GATE_TOO_WIDE = NoteWording(
    "gate_hides_most", "doubt", "The gate hides most of the damage. Lower gate_mpa to just above the noise."
)
FORMER_SOURCES = NoteWording("former_sources", "information", "Its past includes the cycles of {sources}.")
MAYBE_RENAMED = NoteWording(
    "maybe_renamed",
    "doubt",
    "It began after {details} had left the configuration, and may lack that past. List its former_names, or "
    "set former_names = [] if it is a new detail.",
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
    "Corrosion has taken {loss_mm:.2g} mm. That now counts as {more:.0f%} more stress, "
    "with no threshold or cut-off.",
)
UNDER_CUTOFF = NoteWording(
    "all_under_cutoff",
    "information",
    "Every range lies under the cut-off, so the damage is zero. β allows for larger ones to come.",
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
class TrafficChangeStatus:
    """A change of traffic that nobody has acknowledged: its date, and the new rate over the old."""

    since: str
    ratio: float | None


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
    damage_to_date_interval: tuple[float, float] | None
    measured_share: float | None
    virtual_share: float
    rate_cov: float | None
    season_sd: float | None
    traffic_change: TrafficChangeStatus | None
    stress_cov: float
    corrosion: CorrosionStatus | None
    beta: float | None
    beta_annual: float | None
    last_good_data: str | None
    target_beta: float
    target_beta_annual: float | None
    overstress_mpa: float
    provisional: bool
    years_to_target: float | None
    years_to_target_interval: tuple[float | None, float | None] | None
    life_years: float | None
    infinite_life: bool | None
    passes_code_check: bool | None
    alternatives: dict[str, Alternative]
    notes: list[Note]
    standing: Standing | None = field(metadata=NOT_IN_JSON)
    why_no_beta: Note | None = field(metadata=NOT_IN_JSON)


def detail_status(
    assessment: Assessment, source: CycleSource, sources: Sources, alerts: Alerts
) -> DetailStatus:
    """The status of a detail. Whether its source is trusted is asked of `sources`."""
    detail, model, corroding = assessment.detail, assessment.stress_model, assessment.stress_model.corroding
    damage, damage_without_cutoff = assessment.damages.tolist()
    rejected, change = source.rejected, assessment.traffics.unconfirmed
    rejected_share = None if rejected is None else assessment.share_of(rejected)
    notes = list(_notes(assessment, sources.by_name[source.name], sources, alerts))
    if rejected_share and rejected_share >= _NOTABLE_SHARE:
        notes.append(REJECTED_DAMAGE(detail.name, share=rejected_share))
    return DetailStatus(
        channel=detail.channel,
        effect=None if detail.channel else source.name,
        curve=detail.sn_curve.name,
        max_range_mpa=assessment.max_range_mpa(),
        damage=damage,
        damage_without_cutoff=damage_without_cutoff,
        share_above_threshold=assessment.share_above_threshold,
        rejected_share=rejected_share,
        damage_to_date=assessment.damage_to_date,
        damage_to_date_interval=assessment.damage_to_date_interval,
        measured_share=assessment.measured_share,
        virtual_share=model.virtual_share,
        rate_cov=assessment.rate_cov,
        season_sd=assessment.season_sd,
        traffic_change=change and TrafficChangeStatus(iso(change.since_ns)[:10], change.ratio),
        stress_cov=model.stress_cov,
        corrosion=CorrosionStatus(corroding.loss_mm, corroding.section_factor, corroding.pitting_factor)
        if corroding
        else None,
        beta=assessment.beta,
        beta_annual=assessment.beta_annual,
        last_good_data=iso_or_none(assessment.last_good_data_ns),
        target_beta=detail.target,
        target_beta_annual=detail.target_beta_annual,
        overstress_mpa=detail.overstress_limit_mpa,
        provisional=assessment.provisional,
        years_to_target=assessment.years_to_target,
        years_to_target_interval=assessment.years_to_target_interval,
        life_years=assessment.life_years(model),
        infinite_life=has_infinite_life(assessment),
        passes_code_check=passes_code_check(assessment),
        alternatives={
            name: Alternative(other == model, assessment.max_range_mpa(other), assessment.life_years(other))
            for name, other in model.alternatives().items()
        },
        notes=notes,
        standing=None if assessment.why_no_beta else standing(assessment),
        why_no_beta=assessment.why_no_beta,
    )


def _notes(assessment: Assessment, source: CycleSource, sources: Sources, alerts: Alerts) -> Iterator[Note]:
    detail, station, model = assessment.detail, assessment.station, assessment.stress_model
    name, is_trusted = detail.name, sources.is_trusted(source)
    if assessment.why_no_beta:
        yield assessment.why_no_beta
    elif assessment.is_short:
        yield (
            SAMPLE(name)
            if station.recording == "sample"
            else PROVISIONAL(name, days=station.min_observed_days)
        )
    elif assessment.unseen_hours:
        yield UNSEEN_HOURS(name, hours=_spelt_out(assessment.unseen_hours))
    if assessment.is_repeated_too_often and not detail.channel:
        yield REPEATED_TOO_OFTEN(name)
    if sources.calibration_is_in_doubt(source):
        yield CALIBRATION_IN_DOUBT(name)
    elif not is_trusted and assessment.last_good_data_ns is not None:
        yield (GAUGE_FAILING if detail.channel else SCALE_FAILING)(name)
    yield from _on_the_estimate(assessment)
    if unjudged := beta_finding(assessment, alerts, is_trusted=is_trusted and not assessment.unseen_hours):
        yield UNJUDGED(name, alert=unjudged.text)
    if assessment.repaired_ns is not None:
        yield REPAIRED(name, time=iso(assessment.repaired_ns))
    if detail.channel and model.virtual_share:
        yield STOOD_IN(name, share=model.virtual_share)
    if (corroding := model.corroding) and corroding.is_corroded_through:
        yield CORRODED_THROUGH(name, loss_mm=corroding.loss_mm)
    elif corroding and corroding.loss_mm:
        yield CORRODED(
            name, loss_mm=corroding.loss_mm, more=corroding.section_factor * corroding.pitting_factor - 1
        )
    if assessment.damages[1] > assessment.damages[0] == 0:
        yield UNDER_CUTOFF(name)


def _on_the_estimate(assessment: Assessment) -> Iterator[Note]:
    name, change = assessment.detail.name, assessment.traffics.unconfirmed
    if change and change.is_a_fall:
        yield FALL_UNCONFIRMED(name, since=iso(change.since_ns)[:10])
    if reopened_ns := assessment.traffics.reopened_ns:
        yield BEGAN_CLOSED(name, day=iso(reopened_ns)[:10])
    if assessment.detail.channel and not assessment.why_no_beta and assessment.life.largest < _LEAST_LOAD_MPA:
        yield NO_LOAD_SEEN(name)
    if (hidden := assessment.gate_share) > _DOUBTFUL_GATE_SHARE:
        yield GATE_TOO_WIDE(name)
    elif hidden >= _NOTABLE_SHARE:
        yield GATE_ALLOWED_FOR(name, share=hidden)
    if assessment.former_sources:
        yield FORMER_SOURCES(name, sources=assessment.former_sources)
    if assessment.possible_names:
        yield MAYBE_RENAMED(name, details=assessment.possible_names)
    if (beta := assessment.beta) is not None and assessment.season_sd:
        target = assessment.detail.target
        limits = [limit for limit in (target, target + assessment.detail.warning_margin) if beta < limit]
        if limits and (without := assessment.beta_without_season) >= limits[0]:
            yield SEASON_DECIDES(name, beta=without)


def _spelt_out(hours_of_week: list[int]) -> list[str]:
    """Runs of hours that were never seen, which are the same on all working days and on both others."""
    spans = []
    for kind, first in (("Monday to Friday", 0), ("Saturday and Sunday", 120)):
        is_unseen = np.isin(first + np.arange(24), hours_of_week)
        spans += [f"{start:02} to {end:02} h on {kind}" for start, end in runs(is_unseen) if is_unseen[start]]
    return spans
