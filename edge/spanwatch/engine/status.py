"""The status document, which `status`, `replay` and the state topic share."""

from typing import Any

from spanwatch.base.times import DAY_NS, SECOND_NS, iso_or_none
from spanwatch.config import Config
from spanwatch.engine import notes
from spanwatch.engine.changes import PeriodTotals
from spanwatch.engine.engine import Engine, Source
from spanwatch.engine.monitors.fatigue.assessment import Assessment
from spanwatch.engine.sources.strain.channel import Channel
from spanwatch.engine.sources.strain.envelope import SLOT_NS
from spanwatch.engine.sources.trucks.effect import LoadEffect
from spanwatch.engine.sources.trucks.scale import WimSensor
from spanwatch.methods.reliability.corrosion import Corroding
from spanwatch.methods.reliability.fatigue import HORIZON_YEARS
from spanwatch.methods.traffic.screening import RULES

Document = dict[str, Any]


def status(engine: Engine) -> Document:
    """Totals include the data that is still held back. Reading them changes nothing."""
    whole = engine.with_held_samples()
    config, present_ns = whole.config, whole.present_ns()
    channels, effects, details = {}, {}, {}
    is_trusted = {name: engine.is_trusted(source) for name, source in engine.sources.items()}
    for name, source in whole.sources.items():
        open_hour, history = source.hours.open_totals(), whole.assessor.histories[name]
        total = whole.assessor.totals(source, open_hour)[0]
        if isinstance(source, Channel):
            channels[name] = _channel(source, total, history.excluded_s, config)
        else:
            effects[name] = _effect(source, total, history.excluded_s, config)
            effects[name]["calibration"] = _calibration(name, whole)
        for assessment in whole.assessor.assess(source, open_hour, present_ns.get(name, 0)):
            details[assessment.detail.name] = _detail(assessment, source, engine, is_trusted[name])
    alerts = engine.alerts
    return {
        "station": config.station.id,
        "channels": channels,
        "traffic": of_traffic(whole.scale, config) if whole.scale.name in whole.sensors else None,
        "effects": effects,
        "details": {detail.name: details[detail.name] for detail in config.details},
        "alerts": [
            event.as_json() | {"acknowledged": event.seq in alerts.acknowledged}
            for event in alerts.open.values()
        ],
        "notes": [notes.on_unconfigured(name) for name in engine.unconfigured],
    }


def of_traffic(scale: WimSensor, config: Config) -> Document:
    state, verdicts = scale.state, scale.total("verdict")
    observed_ns = state.counting.observed_ns
    return {
        "records": verdicts.total(),
        "accepted": verdicts["accepted"],
        "rejected": dict.fromkeys(RULES, 0) | {why: n for why, n in verdicts.items() if why != "accepted"},
        "estimated": scale.total("estimated").total(),
        "skipped": dict(scale.total("skipped")),
        "overloaded": scale.total("overloaded").total() if any(config.wim.legal_limits) else None,
        "counted_alone": scale.total("alone").total(),
        "duplicates": state.queue.duplicates,
        "late_records": state.queue.too_old,
        "observed_seconds": observed_ns / SECOND_NS,
        "gaps": state.counting.gaps,
        "trucks_per_day": verdicts["accepted"] * DAY_NS / observed_ns if observed_ns else None,
        "steering_kn": {
            way: {"reference": config.wim.steering_kn or lane.reference_kn, "latest": lane.latest_kn}
            for way, lane in sorted(state.signs.steering.items())
            if lane.latest_kn
        },
        "last_data": iso_or_none(state.counting.end_ns),
        "notes": list(notes.on_traffic(scale, config)),
    }


def _channel(channel: Channel, total: PeriodTotals, excluded_s: float, config: Config) -> Document:
    state, station = channel.state, config.station
    return {
        "samples": total.samples,
        "cycles": total.histogram.total_cycles,
        "max_range_mpa": total.histogram.max_range,
        "observed_seconds": total.observed_s(station.recording),
        "gaps": total.gap_count(station.recording),
        "duplicates": state.position.duplicates,
        "late_samples": state.position.late,
        "rejected_samples": state.rejected + state.position.mistimed,
        "last_data": iso_or_none(state.counting.end_ns),
        "notes": list(notes.on_channel(state, total, excluded_s, station)),
    }


def _effect(effect: LoadEffect, total: PeriodTotals, excluded_s: float, config: Config) -> Document:
    settings = effect.loading.effect
    return {
        "unit": effect.unit,
        "cycles": total.histogram.total_cycles,
        "max_range": total.histogram.max_range,
        "observed_seconds": total.sampled_s,
        "factor": effect.state.factor if settings.is_virtual_gauge else None,
        "stands_in_for": settings.channel if effect.name == settings.stand_in else None,
        "calibrated": effect.state.calibrated is not None,
        "notes": list(notes.on_effect(effect, excluded_s, config)),
    }


def _calibration(name: str, engine: Engine) -> Document | None:
    if not (calibration := engine.pairing.state.calibrations.get(name)):
        return None
    sums, timings = calibration.sums, engine.pairing.state.matching.timings
    lags = {lane: timing.lag for lane, timing in timings.items() if timing.lag is not None}
    return {
        "channel": engine.config.effect_named(name).channel,
        "pairs": calibration.pairs,
        "last_pair": iso_or_none(calibration.latest_ns),
        "ratio": sums.factor if sums.logs.count else None,
        "scatter": sums.scatter if sums.logs.count > 1 else None,
        "lanes": {
            lane: {
                "offset_s": lags[lane] * SLOT_NS / SECOND_NS if lane in lags else None,
                "baseline_pairs": ratio.baseline.count,
                "ratio_change": ratio.change,
                "share_change": calibration.shares[lane].change if lane in calibration.shares else None,
            }
            for lane, ratio in sorted(calibration.ratios.items())
        },
    }


def _corrosion(corroding: Corroding) -> Document:
    return {
        "loss_mm": corroding.loss_mm,
        "section_factor": corroding.section_factor,
        "pitting_factor": corroding.pitting_factor,
    }


def _detail(assessment: Assessment, source: Source, engine: Engine, is_trusted: bool) -> Document:
    detail, response = assessment.detail, assessment.response
    rejected_share = assessment.share_of(source.rejected) if isinstance(source, LoadEffect) else None
    return {
        "channel": detail.channel,
        "effect": None if detail.channel else source.name,
        "curve": detail.sn_curve.name,
        "max_range_mpa": assessment.max_range_mpa(response),
        "damage": assessment.damage,
        "damage_without_cutoff": assessment.damage_without_cutoff,
        "share_above_threshold": assessment.share_above_threshold,
        "rejected_share": rejected_share,
        "damage_to_date": assessment.damage_to_date,
        "measured_share": assessment.measured_share,
        "virtual_share": response.virtual_share,
        "rate_cov": assessment.rate_cov,
        "stress_cov": response.stress_cov,
        "corrosion": response.corroding and _corrosion(response.corroding),
        "beta": assessment.beta,
        "last_good_data": iso_or_none(assessment.last_good_data_ns),
        "target_beta": detail.target,
        "overstress_mpa": detail.overstress_limit_mpa,
        "provisional": assessment.provisional,
        "years_to_target": assessment.years_to_target,
        "life_years": assessment.life_years(response),
        "alternatives": {
            name: {
                "used": other == response,
                "max_range_mpa": assessment.max_range_mpa(other),
                "life_years": assessment.life_years(other),
            }
            for name, other in response.alternatives().items()
        },
        "notes": [
            *notes.on_detail(
                assessment,
                engine.config.station,
                engine.alerts,
                gauge_is_trusted=is_trusted,
                is_in_doubt=engine.calibration_is_in_doubt(source),
            ),
            *notes.on_rejected_damage(rejected_share),
        ],
    }


def years_left(detail: Document) -> str:
    """A detail's `years_to_target` for people, who must not take "no rate" for "no end"."""
    if detail["beta"] is None:
        return "-"
    years = detail["years_to_target"]
    return f"> {HORIZON_YEARS:g}" if years is None else f"{years:.1f}"
