PRAGMA application_id = 1397768526;
PRAGMA user_version = 4;
BEGIN TRANSACTION;
CREATE TABLE "_sqlite_migrations" (
   "id" INTEGER PRIMARY KEY,
   "migration_set" TEXT,
   "name" TEXT,
   "applied_at" TEXT
);
INSERT INTO "_sqlite_migrations" VALUES(1,'spanwatch','version_1','2026-12-25 02:37:37.608258+00:00');
INSERT INTO "_sqlite_migrations" VALUES(2,'spanwatch','version_2','2026-12-25 05:01:49.889656+00:00');
INSERT INTO "_sqlite_migrations" VALUES(3,'spanwatch','version_3','2026-12-25 08:47:15.202998+00:00');
INSERT INTO "_sqlite_migrations" VALUES(4,'spanwatch','version_4','2026-12-25 14:57:34.036378+00:00');
CREATE TABLE alerts (                -- those that are open
    kind TEXT NOT NULL,
    subject TEXT NOT NULL,
    seq INTEGER NOT NULL REFERENCES events, acknowledged INTEGER NOT NULL DEFAULT 0,
    PRIMARY KEY (kind, subject)
);
INSERT INTO "alerts" VALUES('overstress','D',1,1);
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
INSERT INTO "bins" VALUES(15,212,1.0,10.0);
INSERT INTO "bins" VALUES(15,276,1.0,20.0);
INSERT INTO "bins" VALUES(15,314,0.5,15.0);
INSERT INTO "bins" VALUES(15,340,1.0,40.0);
INSERT INTO "bins" VALUES(15,393,1.0,71.0);
INSERT INTO "bins" VALUES(15,457,1.0,142.0);
INSERT INTO "bins" VALUES(17,212,1.0,10.0);
INSERT INTO "bins" VALUES(17,276,1.0,20.0);
INSERT INTO "bins" VALUES(17,314,0.5,15.0);
INSERT INTO "bins" VALUES(17,340,1.0,40.0);
INSERT INTO "bins" VALUES(17,393,1.0,71.0);
INSERT INTO "bins" VALUES(17,457,1.0,142.0);
INSERT INTO "bins" VALUES(18,212,1.0,10.0);
INSERT INTO "bins" VALUES(18,276,1.0,20.0);
INSERT INTO "bins" VALUES(18,314,0.5,15.0);
INSERT INTO "bins" VALUES(18,340,1.0,40.0);
INSERT INTO "bins" VALUES(18,393,1.0,71.0);
INSERT INTO "bins" VALUES(18,457,1.0,142.0);
INSERT INTO "bins" VALUES(23,659,1.0,1.25811185290597427413e+03);
INSERT INTO "bins" VALUES(24,659,12.0,1.50973422348716940178e+04);
INSERT INTO "bins" VALUES(25,659,12.0,1.50973422348716940178e+04);
INSERT INTO "bins" VALUES(26,659,11.0,1.3839230381965719061e+04);
CREATE TABLE checkpoints (
    source TEXT PRIMARY KEY,
    state TEXT NOT NULL              -- JSON: stream position, held samples, filters and residue
);
INSERT INTO "checkpoints" VALUES('S','{"settings":{"name":"S","column":null,"rate_hz":1.0,"unit":"MPa","scale":1.0,"youngs_modulus_mpa":null,"gate_mpa":0.0,"lowpass_hz":null,"remove_drift":true,"temperature_channel":"T","temperature_mpa_per_degc":2.0},"generation":1,"settings_changed_ns":null,"rejected":0,"position":{"next_ns":1772326808000000000,"last_start_ns":1772326806000000000,"last_value":0.0,"boot":null,"next_index":{},"holes":[],"known_since_ns":1772326796000000000,"held":[{"time_ns":1772326820000000000,"values":[0.0,30.0],"boot":null,"index":0,"missing_before":0,"interrupted":false}],"duplicates":0,"late":0,"mistimed":0},"temperatures":{"times_s":[1772326805.0],"degc":[5.0],"known_until_ns":1772326806000000000,"reference_degc":5.0,"overdue":false,"held":[{"time_ns":1772326806000000000,"values":[10.0,0.0],"boot":null,"index":0,"missing_before":0,"interrupted":false}],"uncompensated":0},"counting":{"first_ns":1772326796000000000,"end_ns":1772326806000000000,"hour":{"start_ns":1772326800000000000,"samples":5,"quiet_ns":1000000000,"gaps":1,"pauses":0},"residue":[0.0,142.0,0.0],"max_range":71.0,"lowpass":[],"baseline":[0.0,0.0,0.0,9.0,0.0,0.0,71.0,10.0,50.0,0.0,142.0,20.0,40.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0],"excursions":{"D":{"peak_mpa":142.0,"peak_ns":1772326802000000000,"samples_to_wait":null,"last_high_ns":1772326802000000000}},"absent":0,"nulls":0,"interrupted":false,"short_gap":{"source":"S","start_ns":1772326800000000000,"end_ns":1772326801000000000,"gaps":1,"missing_s":1.0,"bridged":true}}}');
INSERT INTO "checkpoints" VALUES('T','{"settings":{"name":"T","column":null,"rate_hz":1.0,"unit":"degC","scale":1.0,"youngs_modulus_mpa":null,"gate_mpa":0.0,"lowpass_hz":null,"remove_drift":false,"temperature_channel":null,"temperature_mpa_per_degc":null,"screen":true,"valid_range":null,"jump_mpa":null,"stuck_s":null,"neighbours":null},"generation":1,"fitted_ns":null,"settings_changed_ns":null,"scale_is_in_question":false,"rejected":0,"maintenance":null,"faults":{},"clock_doubted_ns":0,"recovered_ns":null,"uncleared":{},"references":{},"repairs":{},"position":{"next_ns":1772326806000000000,"last_start_ns":1772326796000000000,"last_value":5.0,"station_ns":null,"boot":null,"clock_offset_ns":0,"next_index":{},"holes":[],"known_since_ns":1772326796000000000,"abandoned":[],"held":[],"strays":[],"behind":0,"is_broken":false,"trusts_any_time":false,"duplicates":0,"late":0,"mistimed":0},"screening":{"detector":[null,null,null,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0],"held":[],"last_bad_ns":null,"recovery_ns":600000000000,"cleared_ns":null},"tracing":{"wanted":[],"start_ns":0,"raw":[]},"temperatures":{"times_s":[],"degc":[],"known_until_ns":null,"reference_degc":null,"shift_degc":0.0,"overdue":false,"held":[],"uncompensated":0},"counting":{"first_ns":1772326796000000000,"end_ns":1772326806000000000,"hour":{"start_ns":1772326800000000000,"samples":0,"quiet_ns":0,"gaps":0,"pauses":0},"residue":[],"max_range":0.0,"lowpass":[],"baseline":[],"excursions":{},"absent":0,"nulls":0,"interrupted":false,"may_have_lost":false,"short_gap":null}}');
INSERT INTO "checkpoints" VALUES('M','{"settings":"{\"kind\": \"moment\", \"spans_m\": [30.0], \"lanes\": [], \"shares\": [1.0]}","generation":1,"settings_changed_ns":null,"repairs":{},"overstresses":{},"rejected":{"55":[1.0,126.05500541712959]},"counting":{"first_ns":1772323200000000000,"end_ns":1772331000000000000,"hour":{"start_ns":1772330400000000000,"samples":2,"quiet_ns":0,"gaps":0,"pauses":0,"weighing_ns":600000000000,"high":1258.1118529059743,"low":0.0},"residue":[0.0,1612.8701370102754,0.0],"max_range":1258.1118529059743},"factor":1.0,"calibrated":null,"past_factors":{},"former_factor":0.0,"settings_generation":1}');
INSERT INTO "checkpoints" VALUES('wim','{"totals":{"verdict":{"light_vehicle":1,"accepted":3},"lane_records":{"/1":4},"skipped":{"long_vehicle":3,"long_and_light":3,"gross_mismatch":3,"wheelbase_over_length":3,"short_vehicle":3},"overloaded":{"":1}},"maintenance":null,"withheld":[],"faults":{},"overload":{"last_ns":null,"told_ns":1772323260000000000,"peak":0.0,"peak_ns":1772323260000000000,"count":0},"signs":{"day_ns":1772323200000000000,"day_records":4,"day_trucks":3,"truckless_days":0,"latest":"00000000000000000000000000000000000000000000000000","untimely":0,"steering":{}},"counting":{"first_ns":1772323200000000000,"end_ns":1772326870000000000,"observed_ns":3670000000000,"records":4,"gaps":0,"failed_ns":0,"failing_since_ns":null,"astray_ns":null,"usual_quiet_ns":86400000000000,"holes":[],"outages":[],"blind":[]},"queue":{"held":[[1772326890000000000,[60.0,100.0],[5.6],"/1",72.0,null,null,null]],"stray":null,"station_ns":null,"latest_came_ns":null,"forgotten_until_ns":null,"trusts_any_time":false,"duplicates":0,"differing":0,"too_old":0},"roadway":{"swept_ns":1772326870000000000,"on_bridge":[[1772326870000000000,[60.0,100.0],[5.6],"/1",72.0,null,null,null]]}}');
CREATE TABLE commands (
    id TEXT PRIMARY KEY,
    time TEXT NOT NULL,
    action TEXT NOT NULL,
    subject TEXT NOT NULL,
    note TEXT NOT NULL,
    refusal TEXT                     -- null if it was carried out
, user TEXT NOT NULL DEFAULT '', arguments /* JSON */ TEXT NOT NULL DEFAULT '{}', outcome TEXT);
INSERT INTO "commands" VALUES('dc85f07769f946b5a76206a6a0c6713e','2026-12-25T05:01:49.877Z','acknowledge','D','',NULL,'test','{"kind": "overstress"}','The overstress alert of D is acknowledged by test.');
INSERT INTO "commands" VALUES('30aea978220645ac974d7e08b6f06590','2026-12-25T05:01:51.375Z','exclude','every channel','',NULL,'test','{"from": "2026-03-01T00:00:00.000Z", "to": "2026-03-02T00:00:00.000Z", "channels": [], "undo": false}','S: 2 h from 2026-03-01T00:00:00.000Z to 2026-03-02T00:00:00.000Z are excluded.
T: 2 h from 2026-03-01T00:00:00.000Z to 2026-03-02T00:00:00.000Z are excluded.
Data that has yet to come will count. To keep it out, use `spanwatch maintenance`.');
INSERT INTO "commands" VALUES('c3ff1fd306e1439d87b6154e22d6bc86','2026-12-25T05:01:53.662Z','exclude','every channel','',NULL,'test','{"from": "2026-03-01T00:00:00.000Z", "to": "2026-03-02T00:00:00.000Z", "channels": [], "undo": true}','S: 2 h from 2026-03-01T00:00:00.000Z to 2026-03-02T00:00:00.000Z count again. Its largest range is now 142.0 MPa, in the hour from 2026-03-01T01:00:00.000Z.
T: 2 h from 2026-03-01T00:00:00.000Z to 2026-03-02T00:00:00.000Z count again.');
INSERT INTO "commands" VALUES('0160b59d09db406f8b3bf753b935593f','2026-12-25T14:57:36.203Z','inspection','bridge','',NULL,'engineer','{"date": "2020-05-04", "rating": 3, "sd": 0.4}','The inspection of bridge on 2020-05-04 is recorded. Its state is now 3.28 ± 0.61, and the chance of poor condition 29.7 %.');
INSERT INTO "commands" VALUES('57572732b8d941a4bff385cd345a7952','2026-12-25T14:57:36.355Z','rehabilitation','bridge','',NULL,'engineer','{"date": "2021-06-01", "kind": "rehabilitation"}','The rehabilitation of bridge on 2021-06-01 is recorded. Its state is now 2.00 ± 0.68, and the chance of poor condition 1.9 %.');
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
INSERT INTO "events" VALUES(2,'2026-12-25T05:01:49.877Z','overstress','acknowledged','D','critical','The overstress alert of D is acknowledged by test.',142.0,100.0);
INSERT INTO "events" VALUES(3,'2026-03-01T00:01:00.000Z','overload','raised','wim','warning','A vehicle of 2 axles in lane 1 had a gross weight of 210.0 kN at 2026-03-01T00:01:00.000Z, past the legal 200 kN. Check for a permit, and tell the road authority.',210.0,200.0);
INSERT INTO "events" VALUES(4,'2026-03-01T01:01:00.000Z','overload','cleared','wim','warning','No overload has been recorded for an hour, after 1. The worst was 5 % over its limit, at 2026-03-01T00:01:00.000Z.',NULL,NULL);
INSERT INTO "events" VALUES(5,'2026-12-25T14:57:36.203Z','condition','raised','bridge','warning','The chance that bridge is in poor condition is 29.7 % on 2026-12-25, past the limit of 25 %. Inspect it, and record the rating.',2.97166190568194432675e-01,0.25);
INSERT INTO "events" VALUES(6,'2026-12-25T14:57:36.355Z','condition','cleared','bridge','warning','The chance that bridge is in poor condition is 1.9 % on 2026-12-25, within the limit of 25 % again.',1.88965361031786342749e-02,0.25);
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
INSERT INTO "gaps" VALUES('S','2026-03-01T01:00:08.000Z','2026-03-01T01:00:20.000Z',1,12.0,0);
CREATE TABLE identities (            -- of the latest vehicles, so that none is counted twice
    id INTEGER PRIMARY KEY,
    digest INTEGER NOT NULL,
    time_ns INTEGER NOT NULL
);
INSERT INTO "identities" VALUES(1,-7977578140234075812,1772323200000000000);
INSERT INTO "identities" VALUES(2,4377414556919715737,1772323200000000000);
INSERT INTO "identities" VALUES(3,-6391524803874038622,1772323220000000000);
INSERT INTO "identities" VALUES(4,7842371956153953935,1772323220000000000);
INSERT INTO "identities" VALUES(5,-8384032663190391615,1772323260000000000);
INSERT INTO "identities" VALUES(6,-5099437399685088958,1772323260000000000);
INSERT INTO "identities" VALUES(7,3024166644325744840,1772323260000000000);
INSERT INTO "identities" VALUES(8,-1386890743224411430,1772323260000000000);
INSERT INTO "identities" VALUES(9,-306525603247861391,1772326890000000000);
INSERT INTO "identities" VALUES(10,7669208145319200916,1772326890000000000);
INSERT INTO "identities" VALUES(11,-50399468101274217,1772327000000000000);
INSERT INTO "identities" VALUES(12,4430298997763587095,1772327000000000000);
INSERT INTO "identities" VALUES(13,5730211915912921074,1772327400000000000);
INSERT INTO "identities" VALUES(14,-3967180531966558807,1772327400000000000);
INSERT INTO "identities" VALUES(15,2414619306389972983,1772327800000000000);
INSERT INTO "identities" VALUES(16,-8286306699640421202,1772327800000000000);
INSERT INTO "identities" VALUES(17,-1655182851439964446,1772328200000000000);
INSERT INTO "identities" VALUES(18,8910934591066454524,1772328200000000000);
INSERT INTO "identities" VALUES(19,5143310696721328268,1772328600000000000);
INSERT INTO "identities" VALUES(20,-7279175840614062703,1772328600000000000);
INSERT INTO "identities" VALUES(21,-2208366476266099793,1772329000000000000);
INSERT INTO "identities" VALUES(22,4026632641843482873,1772329000000000000);
INSERT INTO "identities" VALUES(23,-5553861449165734984,1772329400000000000);
INSERT INTO "identities" VALUES(24,-4248679544258727733,1772329400000000000);
INSERT INTO "identities" VALUES(25,-8364655746202786455,1772329800000000000);
INSERT INTO "identities" VALUES(26,-3287542326599343643,1772329800000000000);
INSERT INTO "identities" VALUES(27,-7847216737453803898,1772330200000000000);
INSERT INTO "identities" VALUES(28,6396081653756471218,1772330200000000000);
INSERT INTO "identities" VALUES(29,8006995884790644272,1772330600000000000);
INSERT INTO "identities" VALUES(30,7642371370161601255,1772330600000000000);
INSERT INTO "identities" VALUES(31,7287377645752657921,1772331000000000000);
INSERT INTO "identities" VALUES(32,-7211380426508472581,1772331000000000000);
CREATE TABLE inspections (           -- as they stand: `commands` has their history
    id INTEGER PRIMARY KEY,          -- orders those of one day
    element TEXT NOT NULL,
    day TEXT NOT NULL,
    kind TEXT NOT NULL,              -- inspection or rehabilitation
    rating REAL,
    scale TEXT NOT NULL,
    sd REAL,                         -- null for the configured one
    UNIQUE (element, day, kind)
);
INSERT INTO "inspections" VALUES(1,'bridge','2020-05-04','inspection',3.0,'1-5',0.4);
INSERT INTO "inspections" VALUES(2,'bridge','2021-06-01','rehabilitation',NULL,'1-5',NULL);
CREATE TABLE journal (               -- the open hour's bins: a later row replaces an earlier one
    id INTEGER PRIMARY KEY,
    source TEXT NOT NULL,
    bin INTEGER NOT NULL,
    cycles REAL NOT NULL,
    range_sum REAL NOT NULL
);
INSERT INTO "journal" VALUES(1,'M',659,2.0,2.51622370581194854826e+03);
CREATE TABLE latest (
    source TEXT PRIMARY KEY,
    state BLOB,                      -- newer than the checkpoint, which is its zlib dictionary
    half_cycles TEXT NOT NULL        -- JSON: the ranges of the residue
);
INSERT INTO "latest" VALUES('S',X'78BBAC48E847DD96ED6A833014866F683FAC6E74F7524A386A44574D3A1329527AEF3B271F9A30956E8CADEC47A11EDAE4783EDEE7BDFE4352514E3DE7C21F836AD4947ED3EC6D6F43770ED3537A284E4CCD18C1F6E6D80C17F9CCBEAAD13A22DE060C4D8558A3104CEC1D75D11EE2FA1F91B2031A1101A29832AD6068B5B2342B5A89599672C8FDDD46B70B52E9E84614CB96434FA75E6F81B42BFF7C86A6770F9B744EC37D58A17344C690CE996935FE818E0FB20B49605F495695727A9AAC43FCB0E41916B238DE4B7BC8419452509948711DDC8E94730FA3D7615E632E767F15CB7B79E273F770C094560CC4C8888853FC3E9ADB3175042BB9C6419048A243E66DC5538A14DEBFEED29755B1A3BDB348D947AF601A91436CCACCA48C2634D7812AE1C665FA31598D1E0A97DA0584E653697CFF69F6E042D13F3026AA469D708164C3A9FCB8738836E2ABCE21099DC324D3C99A61883D42289C9B16210DBE670F00E347FBFCBE39D83D7FCF1C7430B21A108BAD547AC932985DBD7D00F989523D','[]');
INSERT INTO "latest" VALUES('T',X'78BBF94AF498AB1E2DE2478BF8D1227EB4881F2DE2876B110F00F94AF498','[]');
INSERT INTO "latest" VALUES('M',NULL,'[1612.87,1612.87]');
INSERT INTO "latest" VALUES('wim',X'78BB77A95F4DDD94410A84300C45EFE20926883A7771D50185401762051783779FFC9851A238303B7557134BFB7F7FDEFB7FE25071801C2A7F31878A3D7450DB5207B503ECA0B5E18E5EE6FEE0A1D293074E5C023D393D5CD3A1A77ABA9E537B46F65C0B1DB09ED462DAA103EAC6C043E4A4F3FECD15249A86F592EECD706617D8A291E9D0DA3A350322223F6535F023911251734587AC6D93BD06062236A15F4E41C442E457AF8EDA06F157B2C4F3E7347D00603F7F1A','[]');
CREATE TABLE limit_states (          -- each day's result, as it was reported then
    name TEXT NOT NULL,
    day TEXT NOT NULL,
    definition TEXT NOT NULL,        -- a digest of its configuration
    inputs TEXT NOT NULL,            -- and of the data that entered it
    result TEXT NOT NULL,            -- JSON, as in the status
    PRIMARY KEY (name, day)
);
INSERT INTO "limit_states" VALUES('bar','2026-03-01','af98d6996766d931','893d51b0673cc48b','{"method": "form", "beta": 2.0, "pf": 0.02275013194817922, "beta_error": 1.001645332758696e-07, "beta_at_least": null, "beta_at_most": null, "importance": {"x": 1.0}, "converged": true, "target_beta": 1.0, "reference_years": 1.0, "provisional": false, "time": "2026-03-01T02:10:00.000Z", "variables": {}, "notes": []}');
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
    max_range REAL NOT NULL, residue /* at the end of an hour, as little-endian float64 */ BLOB, high /* the largest value, from the baseline, or null if not followed */ REAL, low /* and the most negative */ REAL,
    UNIQUE (source, span, start, generation)
);
INSERT INTO "periods" VALUES(15,'S','hour','2026-03-01T01:00:00.000Z',1,9,9.0,13.0,1,1,142.0,NULL,NULL,NULL);
INSERT INTO "periods" VALUES(16,'S','hour','2026-03-01T00:00:00.000Z',1,4,4.0,0.0,0,0,0.0,NULL,NULL,NULL);
INSERT INTO "periods" VALUES(17,'S','day','2026-03-01T00:00:00.000Z',1,13,13.0,13.0,1,1,142.0,NULL,NULL,NULL);
INSERT INTO "periods" VALUES(18,'S','month','2026-03-01T00:00:00.000Z',1,13,13.0,13.0,1,1,142.0,NULL,NULL,NULL);
INSERT INTO "periods" VALUES(19,'T','hour','2026-03-01T01:00:00.000Z',1,6,6.0,0.0,0,0,0.0,NULL,NULL,NULL);
INSERT INTO "periods" VALUES(20,'T','hour','2026-03-01T00:00:00.000Z',1,4,4.0,0.0,0,0,0.0,NULL,NULL,NULL);
INSERT INTO "periods" VALUES(21,'T','day','2026-03-01T00:00:00.000Z',1,10,10.0,0.0,0,0,0.0,NULL,NULL,NULL);
INSERT INTO "periods" VALUES(22,'T','month','2026-03-01T00:00:00.000Z',1,10,10.0,0.0,0,0,0.0,NULL,NULL,NULL);
INSERT INTO "periods" VALUES(23,'M','hour','2026-03-01T00:00:00.000Z',1,3,3600.0,0.0,0,0,1.25811185290597427413e+03,X'0000000000000000B04832057B3399400000000000000000',NULL,NULL);
INSERT INTO "periods" VALUES(24,'M','day','2026-03-01T00:00:00.000Z',1,14,7200.0,0.0,0,0,1.25811185290597427413e+03,NULL,1.25811185290597427413e+03,0.0);
INSERT INTO "periods" VALUES(25,'M','month','2026-03-01T00:00:00.000Z',1,14,7200.0,0.0,0,0,1.25811185290597427413e+03,NULL,1.25811185290597427413e+03,0.0);
INSERT INTO "periods" VALUES(26,'M','hour','2026-03-01T01:00:00.000Z',1,11,3600.0,0.0,0,0,1.25811185290597427413e+03,X'0000000000000000B04832057B3399400000000000000000',1.25811185290597427413e+03,0.0);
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
    years_to_target REAL, last_good_data TEXT,
    PRIMARY KEY (detail, day)
) WITHOUT ROWID;
INSERT INTO "ratings" VALUES('D','2026-03-01','2026-03-01T01:00:22.000Z','en1993-1-9:2005/71',1.0,4.55847452375377850839e-06,NULL,NULL,1,NULL,'2026-03-01T01:00:22.000Z');
CREATE TABLE sources (
    source TEXT NOT NULL,
    generation INTEGER NOT NULL,     -- a replaced gauge or changed settings start the next
    kind TEXT NOT NULL,
    unit TEXT NOT NULL,              -- of its ranges
    settings TEXT NOT NULL,          -- JSON
    reason TEXT NOT NULL,
    after TEXT, rescales_past /* 1 if its new scale applies to earlier generations */ INTEGER, correction /* from that: it multiplies the ranges */ REAL NOT NULL DEFAULT 1,                      -- the end of the previous generation's data
    PRIMARY KEY (source, generation)
);
INSERT INTO "sources" VALUES('S',1,'gauge','MPa','{"rate_hz": 1.0, "unit": "MPa", "scale": 1.0, "gate_mpa": 0.0, "remove_drift": true, "temperature_channel": "T", "temperature_mpa_per_degc": 2.0}','first configured',NULL,NULL,1.0);
INSERT INTO "sources" VALUES('T',1,'thermometer','degC','{"rate_hz": 1.0, "unit": "degC", "scale": 1.0, "gate_mpa": 0.0, "remove_drift": false}','first configured',NULL,NULL,1.0);
INSERT INTO "sources" VALUES('M',1,'effect','kN·m','{"kind": "moment", "spans_m": [30.0], "lanes": [], "shares": [1.0]}','first configured',NULL,NULL,1.0);
CREATE TABLE station (
    id TEXT NOT NULL,
    epoch TEXT NOT NULL,             -- with seq, identifies an event
    delivered_seq INTEGER NOT NULL,  -- the upstream broker has every event up to this one
    bad_frames INTEGER NOT NULL
, commits /* to compare with the witness file */ INTEGER NOT NULL DEFAULT 0);
INSERT INTO "station" VALUES('test','935022088eb14dcdb5f2f2620e59525c',0,0,0);
CREATE TABLE traces (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    source TEXT NOT NULL,
    reason TEXT NOT NULL,            -- overstress, sensor_fault or largest
    time TEXT NOT NULL,              -- of the peak or the fault
    range_mpa REAL NOT NULL,         -- of the samples that passed screening
    start_ns INTEGER NOT NULL,       -- nanoseconds since 1970
    rate_hz REAL NOT NULL,
    mpa_per_raw REAL NOT NULL,
    raw BLOB NOT NULL,               -- little-endian float32, with NaN for a missing sample
    UNIQUE (source, reason, time)
);
CREATE TABLE traffic (
    day TEXT NOT NULL,               -- UTC
    measure TEXT NOT NULL,           -- such as verdict, class or gross_kn
    key TEXT NOT NULL,               -- such as a rule, a class, or the lower end of a step of weight
    count NOT NULL,                  -- of vehicles, axles or seconds
    PRIMARY KEY (day, measure, key)
) WITHOUT ROWID;
INSERT INTO "traffic" VALUES('2026-03-01','axle_kn','100',14);
INSERT INTO "traffic" VALUES('2026-03-01','axle_kn','120',1);
INSERT INTO "traffic" VALUES('2026-03-01','axle_kn','60',14);
INSERT INTO "traffic" VALUES('2026-03-01','axle_kn','90',1);
INSERT INTO "traffic" VALUES('2026-03-01','class','1-1',15);
INSERT INTO "traffic" VALUES('2026-03-01','gross_kn','160',14);
INSERT INTO "traffic" VALUES('2026-03-01','gross_kn','200',1);
INSERT INTO "traffic" VALUES('2026-03-01','lane','/1',15);
INSERT INTO "traffic" VALUES('2026-03-01','lane_records','/1',16);
INSERT INTO "traffic" VALUES('2026-03-01','observed_s','',7800.0);
INSERT INTO "traffic" VALUES('2026-03-01','overloaded','',1);
INSERT INTO "traffic" VALUES('2026-03-01','skipped','gross_mismatch',15);
INSERT INTO "traffic" VALUES('2026-03-01','skipped','long_and_light',15);
INSERT INTO "traffic" VALUES('2026-03-01','skipped','long_vehicle',15);
INSERT INTO "traffic" VALUES('2026-03-01','skipped','short_vehicle',15);
INSERT INTO "traffic" VALUES('2026-03-01','skipped','wheelbase_over_length',15);
INSERT INTO "traffic" VALUES('2026-03-01','verdict','accepted',15);
INSERT INTO "traffic" VALUES('2026-03-01','verdict','light_vehicle',1);
CREATE UNIQUE INDEX "idx__sqlite_migrations_migration_set_name"
    ON "_sqlite_migrations" ("migration_set", "name");
CREATE VIEW histograms AS            -- an hour that an engineer has excluded has the span 'excluded'
    SELECT source, generation, span, start, bin, correction * range_sum / cycles AS mean_range, cycles
    FROM periods JOIN sources USING (source, generation) JOIN bins ON period_id = id;
CREATE VIEW spectrum AS              -- all cycles so far: finished hours, the open hour and the residue
    SELECT source, mean_range, cycles FROM histograms WHERE span = 'month'
    UNION ALL
    SELECT source, range_sum / cycles, cycles FROM journal
    WHERE id IN (SELECT max(id) FROM journal GROUP BY source, bin)
    UNION ALL
    SELECT source, value, 0.5 FROM latest, json_each(half_cycles);
DELETE FROM "sqlite_sequence";
INSERT INTO "sqlite_sequence" VALUES('traces',1);
COMMIT;
