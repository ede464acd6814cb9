"""The sentences that go with the figures, so that none of them misleads in silence."""

from collections import Counter
from collections.abc import Iterator

from spanwatch.base.times import SECOND_NS, YEAR_S, duration, iso
from spanwatch.config import Bridge, Config, Lane, Station
from spanwatch.engine.alerts import Alerts
from spanwatch.engine.changes import PeriodTotals
from spanwatch.engine.monitors.fatigue.assessment import Assessment
from spanwatch.engine.sources.strain.channel import ChannelState
from spanwatch.engine.sources.trucks.effect import LoadEffect
from spanwatch.engine.sources.trucks.loading import lane_of
from spanwatch.engine.sources.trucks.scale import WimSensor
from spanwatch.methods.structure.surrogate import Prediction
from spanwatch.methods.traffic.crossing import IMPACT_SPANS_M
from spanwatch.methods.traffic.vehicles import ASSUMED_SPEED_KMH, CAUTIOUS_SPEED_KMH, lane_name, way_of

_IMPLAUSIBLE_RANGE_MPA = 1000.0
_NOTABLE_SHARE = 0.01
_RECORDS_FOR_EVERY_LANE = 200
_IN_THE_FUTURE = "Its data is dated over a day ahead of the station's clock. If that is wrong, so is its age."


def on_channel(
    state: ChannelState, total: PeriodTotals, excluded_s: float, station: Station
) -> Iterator[str]:
    """For a channel that has released what it could."""
    position = state.position
    if state.rejected:
        yield f"{state.rejected} samples were out of range, stuck or spiking, and were not counted."
    if excluded_s:
        yield f"An engineer has excluded {duration(excluded_s)} of its samples. See `spanwatch audit`."
    if position.mistimed:
        yield f"{position.mistimed} samples had a wild time or index, and were rejected."
    if position.late:
        yield (
            f"{position.late} samples came for times that had been passed, and were left out. "
            "Check rate_hz and the sensor's clock, or raise reorder_s."
        )
    if position.is_in_the_future:
        yield _IN_THE_FUTURE
    for block in position.held:
        yield f"A frame dated {iso(block.time_ns)} is left out until a second one confirms its time."
    yield from _on_elapsed_time(state, total, excluded_s, station)
    if state.temperatures.uncompensated:
        yield f"{state.temperatures.uncompensated} samples were counted without a current temperature."
    if total.histogram.max_range > _IMPLAUSIBLE_RANGE_MPA:
        yield (
            f"A range of {total.histogram.max_range:.0f} MPa was counted, which no bridge would survive. "
            "Check the gauge, its unit and its scale."
        )
    for detail, excursion in state.counting.excursions.items():
        if excursion.last_high_ns is not None:
            yield f"The overstress at {detail} has so far peaked at {excursion.peak_mpa:.1f} MPa."
    if state.settings_changed_ns is not None:
        changed = iso(state.settings_changed_ns)
        yield f"Its settings changed after {changed}. Earlier samples are not counted again."
    if state.scale_is_in_question:
        yield "Its past keeps the old scale. Say with `spanwatch rescale` whether the new one applies to it."


def on_detail(
    assessment: Assessment, station: Station, alerts: Alerts, *, gauge_is_trusted: bool, is_in_doubt: bool
) -> Iterator[str]:
    if assessment.why_no_rate:
        yield assessment.why_no_rate
    elif assessment.provisional and station.recording == "sample":
        yield "β rests on a sample, so it is provisional and raises no alert unless min_observed_days = 0."
    elif assessment.provisional:
        days = f"{station.min_observed_days:g} days"
        yield f"β is provisional, and raises no alert, until {days} are observed (min_observed_days)."
    if assessment.is_repeated_too_often and not assessment.detail.channel:
        yield "The vehicles' record is too long to occur repeats_per_day times in a day, so β is too low."
    if is_in_doubt:
        yield "Gauge and virtual gauge disagree, so its figures may be too good, and no β alert eases."
    elif not gauge_is_trusted and assessment.last_good_data_ns is not None:
        sensor = (
            "Its gauge is failing or has just failed" if assessment.detail.channel else "The scale is failing"
        )
        yield f"{sensor}, so its figures may be too good, and no β alert eases."
    current = alerts.severity("beta", assessment.detail.name)
    if unjudged := assessment.finding(current, gauge_is_trusted=gauge_is_trusted):
        yield f"{unjudged.text} The alerts follow when the service next judges β."
    if assessment.repaired_ns is not None:
        yield f"Counted as new from its repair at {iso(assessment.repaired_ns)}."
    elif assessment.beta is not None and not station.opened:
        yield "Counted as new when monitoring began. Set opened in [station] to add the years before."
    if assessment.detail.channel and (share := assessment.response.virtual_share):
        yield f"The virtual gauge has stood in for its gauge, and gave {100 * share:.3g} % of the damage."
    if (corroding := assessment.response.corroding) and corroding.is_corroded_through:
        yield f"Corrosion has taken {corroding.loss_mm:.3g} mm, all of its plate. It counts as failed."
    elif corroding and corroding.loss_mm:
        more = corroding.section_factor * corroding.pitting_factor - 1
        yield (
            f"Corrosion has taken {corroding.loss_mm:.2g} mm. That counts as {100 * more:.0f} % more stress "
            "in all its cycles, with no threshold or cut-off."
        )
    if assessment.damage_without_cutoff > assessment.damage == 0:
        yield "Every range lies under the cut-off, so the damage is zero. β allows for a stress error."


def on_rejected_damage(share: float | None) -> Iterator[str]:
    if share and share >= _NOTABLE_SHARE:
        yield (
            f"The axles that screening rejected would be {100 * share:.0f} % of the damage, "
            "if they are real. See which rules reject them."
        )


def on_traffic(scale: WimSensor, config: Config) -> Iterator[str]:
    state, skipped, alone = scale.state, scale.total("skipped"), scale.total("alone")
    if skipped:
        rules = ", ".join(f"{rule} ({count})" for rule, count in skipped.items())
        yield f"These rules were skipped, for so many trucks that lack their field: {rules}."
    if skipped["speed"]:
        yield (
            f"A truck without a credible speed is taken to drive at {ASSUMED_SPEED_KMH:g} km/h, "
            f"with the impact of {CAUTIOUS_SPEED_KMH:g} km/h."
        )
    if estimated := scale.total("estimated").total():
        yield f"{estimated} rejected records may be trucks, so their damage is estimated."
    if state.queue.problem:
        yield f"Not every record could be read in full. The latest problem was in {state.queue.problem}"
    for why, reason in (
        ("late", "came too late. Check the scale's clock and link, or raise reorder_s"),
        ("mistimed", "had a wild time. Check the scale's clock"),
        ("coarse", "found no room, or lay inside the one ahead. Give times to 0.1 s, and lanes"),
    ):
        if alone[why]:
            yield f"{alone[why]} trucks count as if alone on the bridge, since they {reason}."
    if state.queue.differing:
        yield (
            f"{state.queue.differing} records had the id of another, and were left out "
            "as repeats. If they were other vehicles, have the scale give each its own id."
        )
    if failed_ns := state.counting.failed_ns:
        yield f"For {duration(failed_ns / SECOND_NS)} the scale was losing trucks. That time is a gap."
    if state.queue.too_old:
        yield f"{state.queue.too_old} records came for times that were counted before, and were left out."
    if config.lanes and config.effects:
        yield from _on_lanes(scale.total("lane_records"), config.lanes)
    if scale.is_in_the_future:
        yield _IN_THE_FUTURE
    coverage = state.counting
    elapsed_ns = 0 if coverage.end_ns is None else coverage.end_ns - (coverage.first_ns or 0)
    if elapsed_ns > 2 * coverage.observed_ns:
        yield (
            f"Its records span {duration(elapsed_ns / SECOND_NS)}, of which "
            f"{duration(coverage.observed_ns / SECOND_NS)} count as observed. A time over "
            f"{duration(scale.max_quiet_s)} without a record is a gap (max_quiet_s in [wim])."
        )


def on_effect(effect: LoadEffect, excluded_s: float, config: Config) -> Iterator[str]:
    settings, changed_ns = effect.loading.effect, effect.state.settings_changed_ns
    if excluded_s:
        yield f"An engineer has excluded {duration(excluded_s)} of its record. See `spanwatch audit`."
    if changed_ns is not None:
        yield f"Its settings changed after {iso(changed_ns)}. Earlier vehicles are not counted again."
    if settings.is_predicted and config.surrogate and config.surrogate.prediction:
        assert config.bridge
        yield from on_surrogate(config.surrogate.prediction, config.bridge)
    if effect.loading.is_blind:
        yield f"It counts nothing, since {config.surrogate_problem}. That time is a gap."
    elif settings.channel and not effect.state.calibrated and effect.name == settings.name:
        yield f"{settings.channel} has not calibrated it yet, so its factor is only assumed."
    if len(settings.spans_m or []) > 1 and any(detail.section for detail in config.details_of(effect.name)):
        yield "The formulas for concrete are for a simple span. Every cycle is taken to add to the dead load."
    shortest_m, longest_m = IMPACT_SPANS_M
    if settings.impact is None and settings.spans_m and not shortest_m <= effect.loading.span_m <= longest_m:
        yield f"The impact factor holds for spans of {shortest_m:g} to {longest_m:g} m. Set impact."


def on_surrogate(prediction: Prediction, bridge: Bridge) -> Iterator[str]:
    if not prediction.is_checked:
        yield "The model states no ranges, so nothing checks that it holds for this bridge."
    wanted = "girder", "offset_m", *bridge.given("barriers")
    if unused := [name for name in wanted if name not in prediction.inputs]:
        yield f"The model has no input for {' or '.join(unused)}, so that changes no stress."


def on_unconfigured(name: str) -> str:
    if " for " in name:
        return (
            f"The database also holds {name!r}, which is not configured. If it stood in for a gauge, that "
            "time is now only estimated: give the effect its channel again."
        )
    return (
        f"The database also holds a channel or effect {name!r} that is not configured. If it was renamed, "
        "its past is missing from these figures: restore its name."
    )


def _on_lanes(records: Counter[str], lanes: list[Lane]) -> Iterator[str]:
    for way, count in records.items():
        if lane_of(way, lanes) is None:
            yield f"{count} records of {lane_name(way)} fit no [[lane]], and took the largest share."
    for number, lane in enumerate(lanes):
        ways = [way for way in records if lane_of(way, lanes) == number]
        if len(ways) > 1:
            yield (
                f"{' and '.join(map(lane_name, ways))} took the share of one [[lane]], so the damage may be "
                "far too low. Give each its own, with direction."
            )
        elif not ways and records.total() >= _RECORDS_FOR_EVERY_LANE:
            name = lane_name(way_of(lane.direction, lane.name))
            yield f"No record has come from {name}. Check its sensor, and its name in [[lane]]."


def _on_elapsed_time(
    state: ChannelState, total: PeriodTotals, excluded_s: float, station: Station
) -> Iterator[str]:
    """A wrong rate or clock may lose no sample, and yet it changes the damage to date."""
    first_ns, end_ns = state.counting.first_ns, state.counting.end_ns
    if first_ns is None or end_ns is None:
        return
    elapsed_s, observed_s = (end_ns - first_ns) / SECOND_NS, total.observed_s(station.recording)
    explained_s = min(excluded_s + state.rejected / state.settings.rate_hz, max(elapsed_s - observed_s, 0))
    differ = abs(elapsed_s - observed_s - explained_s) > 0.03 * elapsed_s + 2 / state.settings.rate_hz + 1
    had_outages = total.pauses or 0 < total.gaps < 20  # a wrong rate gives no gaps, or one at every frame
    mostly_unseen = station.recording != "sample" and elapsed_s - observed_s > max(YEAR_S, observed_s)
    if differ and (mostly_unseen or not had_outages):
        yield (
            f"Its data spans {duration(elapsed_s)}, but stands for {duration(observed_s)}. "
            "Check rate_hz and the sensor's clock: the damage to date depends on them."
        )
