"""How each detail corrodes, according to the configuration."""

from dataclasses import replace

from spanwatch.base.times import SECOND_NS, YEAR_S
from spanwatch.config import Config, Detail
from spanwatch.methods.reliability.corrosion import Corroding, Corrosion, Survey, notch_per_mm


class DetailCorrosion:
    """The corrosion of each of a station's corroding details, at any time."""

    def __init__(self, config: Config) -> None:
        self._config = config
        self._when_new = {detail.name: self._as_new(detail) for detail in config.corroding}

    def of(self, detail: Detail, now_ns: int, measured_ns: int | None) -> Corroding | None:
        """The detail's corrosion at `now_ns`, if it has any. A gauge last measured it at `measured_ns`."""
        if not (new := self._when_new.get(detail.name)):
            return None
        measured_at_years = None if measured_ns is None else self._age_years(measured_ns)
        age_years = self._age_years(now_ns)
        corrosion = new.corrosion.as_known_at(age_years)
        ages = {"age_years": age_years, "known_years": age_years}
        return replace(new, corrosion=corrosion, measured_at_years=measured_at_years, **ages)

    def _as_new(self, detail: Detail) -> Corroding:
        config, table = self._config, self._config.corrosion
        assert config.environment
        surveys = [
            Survey(self._age_years(config.station.to_ns(record.date)), getattr(record, "loss_mm", None))
            for record in [*table.loss, *table.recoating]  # on one day, steel is measured before it is coated
            if record.details is None or detail.name in record.details
        ]
        surveys.sort(key=lambda survey: (survey.age_years, survey.loss_mm is None, survey.loss_mm))
        corrosion = Corrosion.of(config.environment, table.washing, table.coating_years)
        member = detail.thickness_mm or (config.bridge and config.bridge.deck.girder)
        assert member
        notch = notch_per_mm(detail.sn_curve) if detail.notch_per_mm is None else detail.notch_per_mm
        return Corroding(replace(corrosion, surveys=tuple(surveys)), member, notch, 0.0)

    def _age_years(self, time_ns: int) -> float:
        station = self._config.station
        assert station.opened
        return max(time_ns - station.to_ns(station.opened), 0) / SECOND_NS / YEAR_S
