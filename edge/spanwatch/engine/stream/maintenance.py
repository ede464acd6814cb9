"""The stretch of a sensor's data in which people work on it."""

from dataclasses import dataclass, replace

from spanwatch.base.times import DAY_NS


@dataclass(frozen=True, slots=True)
class Maintenance:
    """The time in which a sensor's data is withheld.

    `from_ns` and `until_ns` are by the data's clock, so that frames which the broker has queued fall on the
    right side.
    """

    from_ns: int
    until_ns: int
    station_until_ns: int
    """Its end by the station's clock."""
    lead_ns: int | None
    """How far the data's clock is ahead of the station's, or None if the two are unrelated."""

    @classmethod
    def begin(
        cls,
        station_ns: int,
        length_ns: int,
        data_ns: int | None,
        received_ns: int | None,
        earlier: "Maintenance | None",
    ) -> "Maintenance":
        """A maintenance from `station_ns` on, which extends any earlier one.

        `data_ns` is the end of the sensor's data, and `received_ns` is when that came by the station's clock.
        """
        lead_ns = None
        if data_ns is None or (received_ns is None and abs(data_ns - station_ns) < DAY_NS):
            lead_ns = 0
        elif received_ns is not None and abs(data_ns - received_ns) < DAY_NS:
            lead_ns = data_ns - received_ns
        from_ns = (data_ns or 0) if lead_ns is None else station_ns + lead_ns
        until_ns = from_ns + length_ns if lead_ns is not None else max(from_ns, station_ns) + length_ns
        return cls(
            min(from_ns, earlier.from_ns) if earlier else from_ns, until_ns, station_ns + length_ns, lead_ns
        )

    def ended(self, station_ns: int) -> "Maintenance | None":
        """This maintenance cut short at `station_ns`, or None if that time is unknown on the data's clock."""
        if self.lead_ns is None:
            return None
        return replace(self, until_ns=min(self.until_ns, station_ns + self.lead_ns))
