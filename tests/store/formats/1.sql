PRAGMA application_id = 1397768526;
PRAGMA user_version = 1;
BEGIN TRANSACTION;
CREATE TABLE "_sqlite_migrations" (
   "id" INTEGER PRIMARY KEY,
   "migration_set" TEXT,
   "name" TEXT,
   "applied_at" TEXT
);
INSERT INTO "_sqlite_migrations" VALUES(1,'spanwatch','version_1','2026-12-25 02:37:37.608258+00:00');
CREATE TABLE alerts (                -- those that are open
    kind TEXT NOT NULL,
    subject TEXT NOT NULL,
    seq INTEGER NOT NULL REFERENCES events,
    PRIMARY KEY (kind, subject)
);
INSERT INTO "alerts" VALUES('overstress','D',1);
CREATE TABLE bad_frames (            -- the latest only
    id INTEGER PRIMARY KEY,
    received TEXT NOT NULL,
    reason TEXT NOT NULL,
    bytes INTEGER NOT NULL,
    payload BLOB NOT NULL            -- its beginning
);
CREATE TABLE bins (
    period_id INTEGER NOT NULL REFERENCES periods ON DELETE CASCADE,
    bin INTEGER NOT NULL,            -- ranges from 2^(bin/64) up to 2^((bin+1)/64)
    cycles REAL NOT NULL,
    range_sum REAL NOT NULL,
    PRIMARY KEY (period_id, bin)
) WITHOUT ROWID;
CREATE TABLE checkpoints (
    source TEXT PRIMARY KEY,
    state TEXT NOT NULL              -- JSON: stream position, held samples, filters and residue
);
INSERT INTO "checkpoints" VALUES('S','{"settings":{"name":"S","column":null,"rate_hz":1.0,"unit":"MPa","scale":1.0,"youngs_modulus_mpa":null,"gate_mpa":0.0,"lowpass_hz":null,"remove_drift":true,"temperature_channel":"T","temperature_mpa_per_degc":2.0},"generation":1,"settings_changed_ns":null,"rejected":0,"position":{"next_ns":1772326808000000000,"last_start_ns":1772326806000000000,"last_value":0.0,"boot":null,"next_index":{},"holes":[],"known_since_ns":1772326796000000000,"held":[{"time_ns":1772326820000000000,"values":[0.0,30.0],"boot":null,"index":0,"missing_before":0,"interrupted":false}],"duplicates":0,"late":0,"mistimed":0},"temperatures":{"times_s":[1772326805.0],"degc":[5.0],"known_until_ns":1772326806000000000,"reference_degc":5.0,"overdue":false,"held":[{"time_ns":1772326806000000000,"values":[10.0,0.0],"boot":null,"index":0,"missing_before":0,"interrupted":false}],"uncompensated":0},"counting":{"first_ns":1772326796000000000,"end_ns":1772326806000000000,"hour":{"start_ns":1772326800000000000,"samples":5,"quiet_ns":1000000000,"gaps":1,"pauses":0},"residue":[0.0,142.0,0.0],"max_range":71.0,"lowpass":[],"baseline":[0.0,0.0,0.0,9.0,0.0,0.0,71.0,10.0,50.0,0.0,142.0,20.0,40.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0],"excursions":{"D":{"peak_mpa":142.0,"peak_ns":1772326802000000000,"samples_to_wait":null,"last_high_ns":1772326802000000000}},"absent":0,"nulls":0,"interrupted":false,"short_gap":{"source":"S","start_ns":1772326800000000000,"end_ns":1772326801000000000,"gaps":1,"missing_s":1.0,"bridged":true}}}');
INSERT INTO "checkpoints" VALUES('T','{"settings":{"name":"T","column":null,"rate_hz":1.0,"unit":"degC","scale":1.0,"youngs_modulus_mpa":null,"gate_mpa":0.0,"lowpass_hz":null,"remove_drift":false,"temperature_channel":null,"temperature_mpa_per_degc":null},"generation":1,"settings_changed_ns":null,"rejected":0,"position":{"next_ns":1772326806000000000,"last_start_ns":1772326796000000000,"last_value":5.0,"boot":null,"next_index":{},"holes":[],"known_since_ns":1772326796000000000,"held":[],"duplicates":0,"late":0,"mistimed":0},"temperatures":{"times_s":[],"degc":[],"known_until_ns":null,"reference_degc":null,"overdue":false,"held":[],"uncompensated":0},"counting":{"first_ns":1772326796000000000,"end_ns":1772326806000000000,"hour":{"start_ns":1772326800000000000,"samples":6,"quiet_ns":0,"gaps":0,"pauses":0},"residue":[],"max_range":0.0,"lowpass":[],"baseline":[],"excursions":{},"absent":0,"nulls":0,"interrupted":false,"short_gap":null}}');
CREATE TABLE commands (
    id TEXT PRIMARY KEY,
    time TEXT NOT NULL,
    action TEXT NOT NULL,
    subject TEXT NOT NULL,
    note TEXT NOT NULL,
    refusal TEXT                     -- null if it was carried out
);
CREATE TABLE events (
    seq INTEGER PRIMARY KEY,
    time TEXT NOT NULL,
    kind TEXT NOT NULL,
    action TEXT NOT NULL,
    subject TEXT NOT NULL,
    severity TEXT NOT NULL,
    text TEXT NOT NULL,
    value REAL,
    limit_value REAL
);
INSERT INTO "events" VALUES(1,'2026-03-01T01:00:02.000Z','overstress','raised','D','critical','Stress at D moved 142.0 MPa from its baseline at 2026-03-01T01:00:02.000Z, past the limit of 100 MPa. Find out what crossed, and inspect the detail.',142.0,100.0);
CREATE TABLE gaps (
    source TEXT NOT NULL,
    start TEXT NOT NULL,
    end TEXT NOT NULL,
    gaps INTEGER NOT NULL,           -- short gaps that begin within a minute share a row
    missing_s REAL NOT NULL,
    bridged INTEGER NOT NULL,        -- 1 if residue and filters were kept across it
    PRIMARY KEY (source, start)
) WITHOUT ROWID;
INSERT INTO "gaps" VALUES('S','2026-03-01T01:00:00.000Z','2026-03-01T01:00:01.000Z',1,1.0,1);
CREATE TABLE journal (               -- the open hour's bins: a later row replaces an earlier one
    id INTEGER PRIMARY KEY,
    source TEXT NOT NULL,
    bin INTEGER NOT NULL,
    cycles REAL NOT NULL,
    range_sum REAL NOT NULL
);
INSERT INTO "journal" VALUES(1,'S',276,1.0,20.0);
INSERT INTO "journal" VALUES(2,'S',340,1.0,40.0);
INSERT INTO "journal" VALUES(3,'S',393,1.0,71.0);
CREATE TABLE logs (                  -- what has been replayed into this database
    source TEXT NOT NULL,
    first_ns INTEGER NOT NULL,       -- nanoseconds since 1970
    last_ns INTEGER NOT NULL,
    rows INTEGER NOT NULL,
    checksum INTEGER NOT NULL,       -- of the first so many rows
    file TEXT NOT NULL,
    PRIMARY KEY (source, first_ns, last_ns)
);
CREATE TABLE periods (
    id INTEGER PRIMARY KEY,
    source TEXT NOT NULL,
    span TEXT NOT NULL,              -- hour, day or month: each finished hour is in all three
    start TEXT NOT NULL,             -- UTC
    generation INTEGER NOT NULL,
    samples INTEGER NOT NULL,
    sampled_s REAL NOT NULL,
    quiet_s REAL NOT NULL,           -- observed too, in a triggered recording
    gaps INTEGER NOT NULL,
    pauses INTEGER NOT NULL,         -- gaps too, unless the recording is triggered
    max_range REAL NOT NULL,
    UNIQUE (source, span, start, generation)
);
INSERT INTO "periods" VALUES(1,'S','hour','2026-03-01T00:00:00.000Z',1,4,4.0,0.0,0,0,0.0);
INSERT INTO "periods" VALUES(2,'S','day','2026-03-01T00:00:00.000Z',1,4,4.0,0.0,0,0,0.0);
INSERT INTO "periods" VALUES(3,'S','month','2026-03-01T00:00:00.000Z',1,4,4.0,0.0,0,0,0.0);
INSERT INTO "periods" VALUES(4,'T','hour','2026-03-01T00:00:00.000Z',1,4,4.0,0.0,0,0,0.0);
INSERT INTO "periods" VALUES(5,'T','day','2026-03-01T00:00:00.000Z',1,4,4.0,0.0,0,0,0.0);
INSERT INTO "periods" VALUES(6,'T','month','2026-03-01T00:00:00.000Z',1,4,4.0,0.0,0,0,0.0);
CREATE TABLE ratings (               -- each day's last figures, as they were reported then
    detail TEXT NOT NULL,
    day TEXT NOT NULL,
    time TEXT NOT NULL,
    curve TEXT NOT NULL,
    stress_factor REAL NOT NULL,
    damage REAL NOT NULL,
    damage_to_date REAL,
    beta REAL,
    provisional INTEGER NOT NULL,
    years_to_target REAL,
    PRIMARY KEY (detail, day)
) WITHOUT ROWID;
INSERT INTO "ratings" VALUES('D','2026-03-01','2026-03-01T01:00:06.000Z','en1993-1-9:2005/71',1.0,4.55227229360442555089e-06,NULL,NULL,1,NULL);
CREATE TABLE sources (
    source TEXT NOT NULL,
    generation INTEGER NOT NULL,     -- a replaced gauge or changed settings start the next
    kind TEXT NOT NULL,
    unit TEXT NOT NULL,              -- of its ranges
    settings TEXT NOT NULL,          -- JSON
    reason TEXT NOT NULL,
    after TEXT,                      -- the end of the previous generation's data
    PRIMARY KEY (source, generation)
);
INSERT INTO "sources" VALUES('S',1,'gauge','MPa','{"rate_hz": 1.0, "unit": "MPa", "scale": 1.0, "gate_mpa": 0.0, "remove_drift": true, "temperature_channel": "T", "temperature_mpa_per_degc": 2.0}','first configured',NULL);
INSERT INTO "sources" VALUES('T',1,'thermometer','degC','{"rate_hz": 1.0, "unit": "degC", "scale": 1.0, "gate_mpa": 0.0, "remove_drift": false}','first configured',NULL);
CREATE TABLE station (
    id TEXT NOT NULL,
    epoch TEXT NOT NULL,             -- with seq, identifies an event
    delivered_seq INTEGER NOT NULL,  -- the upstream broker has every event up to this one
    bad_frames INTEGER NOT NULL
);
INSERT INTO "station" VALUES('test','935022088eb14dcdb5f2f2620e59525c',0,0);
CREATE UNIQUE INDEX "idx__sqlite_migrations_migration_set_name"
    ON "_sqlite_migrations" ("migration_set", "name");
CREATE VIEW histograms AS
    SELECT source, generation, span, start, bin, range_sum / cycles AS mean_range, cycles
    FROM periods JOIN bins ON period_id = id;
CREATE VIEW spectrum AS              -- all cycles so far: finished hours, the open hour and the residue
    SELECT source, mean_range, cycles FROM histograms WHERE span = 'month'
    UNION ALL
    SELECT source, range_sum / cycles, cycles FROM journal
    WHERE id IN (SELECT max(id) FROM journal GROUP BY source, bin)
    UNION ALL
    SELECT source, size, 0.5 FROM (
        SELECT source, json_extract(state, '$.settings.gate_mpa') AS gate,
            abs(value - lag(value) OVER (PARTITION BY source ORDER BY key)) AS size
        FROM checkpoints, json_each(state, '$.counting.residue')
    ) WHERE size > gate;
COMMIT;
