PRAGMA application_id = 1397768526;
PRAGMA user_version = 4;
BEGIN TRANSACTION;
CREATE TABLE "_sqlite_migrations" (
   "id" INTEGER PRIMARY KEY,
   "migration_set" TEXT,
   "name" TEXT,
   "applied_at" TEXT
);
INSERT INTO "_sqlite_migrations" VALUES(1,'spanwatch','version_1','2026-12-31 09:35:32.135088+00:00');
INSERT INTO "_sqlite_migrations" VALUES(2,'spanwatch','version_2','2026-12-31 09:35:32.143180+00:00');
INSERT INTO "_sqlite_migrations" VALUES(3,'spanwatch','version_3','2026-12-31 09:35:32.143872+00:00');
INSERT INTO "_sqlite_migrations" VALUES(4,'spanwatch','version_4','2026-12-31 09:35:32.145468+00:00');
CREATE TABLE alerts (                -- those that are open
    kind TEXT NOT NULL,
    subject TEXT NOT NULL,
    seq INTEGER NOT NULL REFERENCES events, acknowledged INTEGER NOT NULL DEFAULT 0,
    PRIMARY KEY (kind, subject)
);
INSERT INTO "alerts" VALUES('sensor_fault','W',1,0);
INSERT INTO "alerts" VALUES('beta','bar',2,1);
INSERT INTO "alerts" VALUES('maintenance','Q',13,0);
INSERT INTO "alerts" VALUES('overstress','D',15,0);
INSERT INTO "alerts" VALUES('overload','wim',16,0);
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
INSERT INTO "bins" VALUES(3,340,5.0,200.0);
INSERT INTO "bins" VALUES(3,342,5.0,205.0);
INSERT INTO "bins" VALUES(3,345,6.0,252.0);
INSERT INTO "bins" VALUES(3,347,5.0,215.0);
INSERT INTO "bins" VALUES(3,349,5.0,220.0);
INSERT INTO "bins" VALUES(3,351,6.0,270.0);
INSERT INTO "bins" VALUES(3,353,5.0,230.0);
INSERT INTO "bins" VALUES(3,355,6.0,282.0);
INSERT INTO "bins" VALUES(3,357,6.0,288.0);
INSERT INTO "bins" VALUES(3,359,5.0,245.0);
INSERT INTO "bins" VALUES(3,361,5.0,250.0);
INSERT INTO "bins" VALUES(6,340,1.0,40.0);
INSERT INTO "bins" VALUES(6,345,1.0,42.0);
INSERT INTO "bins" VALUES(6,351,1.0,45.0);
INSERT INTO "bins" VALUES(6,355,1.0,47.0);
INSERT INTO "bins" VALUES(6,357,1.0,48.0);
INSERT INTO "bins" VALUES(7,355,1.0,47.0);
INSERT INTO "bins" VALUES(10,345,1.0,42.0);
INSERT INTO "bins" VALUES(12,351,1.0,45.0);
INSERT INTO "bins" VALUES(14,357,1.0,48.0);
INSERT INTO "bins" VALUES(16,340,1.0,40.0);
INSERT INTO "bins" VALUES(18,347,1.0,43.0);
INSERT INTO "bins" VALUES(19,342,1.0,41.0);
INSERT INTO "bins" VALUES(19,347,1.0,43.0);
INSERT INTO "bins" VALUES(19,349,1.0,44.0);
INSERT INTO "bins" VALUES(19,353,1.0,46.0);
INSERT INTO "bins" VALUES(19,355,1.0,47.0);
INSERT INTO "bins" VALUES(19,359,1.0,49.0);
INSERT INTO "bins" VALUES(19,361,1.0,50.0);
INSERT INTO "bins" VALUES(21,353,1.0,46.0);
INSERT INTO "bins" VALUES(23,359,1.0,49.0);
INSERT INTO "bins" VALUES(25,342,1.0,41.0);
INSERT INTO "bins" VALUES(27,349,1.0,44.0);
INSERT INTO "bins" VALUES(29,355,1.0,47.0);
INSERT INTO "bins" VALUES(30,361,1.0,50.0);
INSERT INTO "bins" VALUES(32,340,1.0,40.0);
INSERT INTO "bins" VALUES(32,345,1.0,42.0);
INSERT INTO "bins" VALUES(32,347,1.0,43.0);
INSERT INTO "bins" VALUES(32,351,1.0,45.0);
INSERT INTO "bins" VALUES(32,357,1.0,48.0);
INSERT INTO "bins" VALUES(34,345,1.0,42.0);
INSERT INTO "bins" VALUES(36,351,1.0,45.0);
INSERT INTO "bins" VALUES(38,357,1.0,48.0);
INSERT INTO "bins" VALUES(40,340,1.0,40.0);
INSERT INTO "bins" VALUES(42,347,1.0,43.0);
INSERT INTO "bins" VALUES(44,353,1.0,46.0);
INSERT INTO "bins" VALUES(45,342,1.0,41.0);
INSERT INTO "bins" VALUES(45,349,1.0,44.0);
INSERT INTO "bins" VALUES(45,353,1.0,46.0);
INSERT INTO "bins" VALUES(45,355,1.0,47.0);
INSERT INTO "bins" VALUES(45,359,1.0,49.0);
INSERT INTO "bins" VALUES(45,361,1.0,50.0);
INSERT INTO "bins" VALUES(47,359,1.0,49.0);
INSERT INTO "bins" VALUES(49,342,1.0,41.0);
INSERT INTO "bins" VALUES(51,349,1.0,44.0);
INSERT INTO "bins" VALUES(53,355,1.0,47.0);
INSERT INTO "bins" VALUES(54,361,1.0,50.0);
INSERT INTO "bins" VALUES(57,345,1.0,42.0);
INSERT INTO "bins" VALUES(58,340,1.0,40.0);
INSERT INTO "bins" VALUES(58,345,1.0,42.0);
INSERT INTO "bins" VALUES(58,347,1.0,43.0);
INSERT INTO "bins" VALUES(58,351,1.0,45.0);
INSERT INTO "bins" VALUES(58,353,1.0,46.0);
INSERT INTO "bins" VALUES(58,357,1.0,48.0);
INSERT INTO "bins" VALUES(60,351,1.0,45.0);
INSERT INTO "bins" VALUES(62,357,1.0,48.0);
INSERT INTO "bins" VALUES(64,340,1.0,40.0);
INSERT INTO "bins" VALUES(66,347,1.0,43.0);
INSERT INTO "bins" VALUES(68,353,1.0,46.0);
INSERT INTO "bins" VALUES(70,359,1.0,49.0);
INSERT INTO "bins" VALUES(71,342,1.0,41.0);
INSERT INTO "bins" VALUES(71,345,1.0,42.0);
INSERT INTO "bins" VALUES(71,349,1.0,44.0);
INSERT INTO "bins" VALUES(71,355,1.0,47.0);
INSERT INTO "bins" VALUES(71,359,1.0,49.0);
INSERT INTO "bins" VALUES(71,361,1.0,50.0);
INSERT INTO "bins" VALUES(73,342,1.0,41.0);
INSERT INTO "bins" VALUES(75,349,1.0,44.0);
INSERT INTO "bins" VALUES(77,355,1.0,47.0);
INSERT INTO "bins" VALUES(78,361,1.0,50.0);
INSERT INTO "bins" VALUES(81,345,1.0,42.0);
INSERT INTO "bins" VALUES(83,351,1.0,45.0);
INSERT INTO "bins" VALUES(84,340,1.0,40.0);
INSERT INTO "bins" VALUES(84,347,1.0,43.0);
INSERT INTO "bins" VALUES(84,351,1.0,45.0);
INSERT INTO "bins" VALUES(84,353,1.0,46.0);
INSERT INTO "bins" VALUES(84,357,1.0,48.0);
INSERT INTO "bins" VALUES(84,359,1.0,49.0);
INSERT INTO "bins" VALUES(86,357,1.0,48.0);
INSERT INTO "bins" VALUES(88,340,1.0,40.0);
INSERT INTO "bins" VALUES(90,347,1.0,43.0);
INSERT INTO "bins" VALUES(92,353,1.0,46.0);
INSERT INTO "bins" VALUES(94,359,1.0,49.0);
INSERT INTO "bins" VALUES(96,342,1.0,41.0);
INSERT INTO "bins" VALUES(97,342,1.0,41.0);
INSERT INTO "bins" VALUES(97,345,1.0,42.0);
INSERT INTO "bins" VALUES(97,349,1.0,44.0);
INSERT INTO "bins" VALUES(97,351,1.0,45.0);
INSERT INTO "bins" VALUES(97,355,1.0,47.0);
INSERT INTO "bins" VALUES(97,361,1.0,50.0);
INSERT INTO "bins" VALUES(99,349,1.0,44.0);
INSERT INTO "bins" VALUES(101,355,1.0,47.0);
INSERT INTO "bins" VALUES(102,361,1.0,50.0);
INSERT INTO "bins" VALUES(105,345,1.0,42.0);
INSERT INTO "bins" VALUES(107,351,1.0,45.0);
INSERT INTO "bins" VALUES(109,357,1.0,48.0);
INSERT INTO "bins" VALUES(110,340,1.0,40.0);
INSERT INTO "bins" VALUES(110,342,1.0,41.0);
INSERT INTO "bins" VALUES(110,347,1.0,43.0);
INSERT INTO "bins" VALUES(110,353,1.0,46.0);
INSERT INTO "bins" VALUES(110,357,1.0,48.0);
INSERT INTO "bins" VALUES(110,359,1.0,49.0);
INSERT INTO "bins" VALUES(112,340,1.0,40.0);
INSERT INTO "bins" VALUES(114,347,1.0,43.0);
INSERT INTO "bins" VALUES(116,353,1.0,46.0);
INSERT INTO "bins" VALUES(118,359,1.0,49.0);
INSERT INTO "bins" VALUES(120,342,1.0,41.0);
INSERT INTO "bins" VALUES(122,349,1.0,44.0);
INSERT INTO "bins" VALUES(123,345,1.0,42.0);
INSERT INTO "bins" VALUES(123,349,1.0,44.0);
INSERT INTO "bins" VALUES(123,351,1.0,45.0);
INSERT INTO "bins" VALUES(123,355,1.0,47.0);
INSERT INTO "bins" VALUES(123,357,1.0,48.0);
INSERT INTO "bins" VALUES(123,361,1.0,50.0);
INSERT INTO "bins" VALUES(125,355,1.0,47.0);
INSERT INTO "bins" VALUES(126,361,1.0,50.0);
INSERT INTO "bins" VALUES(129,345,1.0,42.0);
INSERT INTO "bins" VALUES(131,351,1.0,45.0);
INSERT INTO "bins" VALUES(133,357,1.0,48.0);
INSERT INTO "bins" VALUES(135,340,1.0,40.0);
INSERT INTO "bins" VALUES(136,340,1.0,40.0);
INSERT INTO "bins" VALUES(136,342,1.0,41.0);
INSERT INTO "bins" VALUES(136,347,1.0,43.0);
INSERT INTO "bins" VALUES(136,353,1.0,46.0);
INSERT INTO "bins" VALUES(136,359,1.0,49.0);
INSERT INTO "bins" VALUES(137,340,1.0,40.0);
INSERT INTO "bins" VALUES(137,342,1.0,41.0);
INSERT INTO "bins" VALUES(137,347,1.0,43.0);
INSERT INTO "bins" VALUES(137,353,1.0,46.0);
INSERT INTO "bins" VALUES(137,359,1.0,49.0);
INSERT INTO "bins" VALUES(139,347,1.0,43.0);
INSERT INTO "bins" VALUES(141,353,1.0,46.0);
INSERT INTO "bins" VALUES(143,359,1.0,49.0);
INSERT INTO "bins" VALUES(145,342,1.0,41.0);
INSERT INTO "bins" VALUES(146,379,1.0,6.10460598283068378577e+01);
INSERT INTO "bins" VALUES(146,380,1.0,6.15472844010722042185e+01);
INSERT INTO "bins" VALUES(146,381,3.0,1.87471544559000136585e+02);
INSERT INTO "bins" VALUES(146,382,4.0,2.51776690781404539616e+02);
INSERT INTO "bins" VALUES(147,379,1.0,6.10460598283068378577e+01);
INSERT INTO "bins" VALUES(147,380,1.0,6.15472844010722042185e+01);
INSERT INTO "bins" VALUES(147,381,4.0,2.49962059412000201061e+02);
INSERT INTO "bins" VALUES(147,382,55.5,3.49286472640257034073e+03);
INSERT INTO "bins" VALUES(147,383,4.0,2.54311294465856349241e+02);
INSERT INTO "bins" VALUES(147,384,1.0,6.42004998723423341271e+01);
INSERT INTO "bins" VALUES(147,385,0.5,3.24623257113327170477e+01);
INSERT INTO "bins" VALUES(147,390,0.5,3.44545057095322277969e+01);
INSERT INTO "bins" VALUES(147,429,0.5,5.25934977635581546451e+01);
INSERT INTO "bins" VALUES(148,379,1.0,6.10460598283068378577e+01);
INSERT INTO "bins" VALUES(148,380,1.0,6.15472844010722042185e+01);
INSERT INTO "bins" VALUES(148,381,4.0,2.49962059412000201061e+02);
INSERT INTO "bins" VALUES(148,382,55.5,3.49286472640257034073e+03);
INSERT INTO "bins" VALUES(148,383,4.0,2.54311294465856349241e+02);
INSERT INTO "bins" VALUES(148,384,1.0,6.42004998723423341271e+01);
INSERT INTO "bins" VALUES(148,385,0.5,3.24623257113327170477e+01);
INSERT INTO "bins" VALUES(148,390,0.5,3.44545057095322277969e+01);
INSERT INTO "bins" VALUES(148,429,0.5,5.25934977635581546451e+01);
INSERT INTO "bins" VALUES(155,276,25.0,500.0);
INSERT INTO "bins" VALUES(156,276,173.0,3460.0);
INSERT INTO "bins" VALUES(157,276,173.0,3460.0);
INSERT INTO "bins" VALUES(158,256,1.0,16.01);
INSERT INTO "bins" VALUES(158,257,1.0,16.28);
INSERT INTO "bins" VALUES(158,258,1.0,16.42);
INSERT INTO "bins" VALUES(158,260,1.0,16.83);
INSERT INTO "bins" VALUES(158,315,1.0,30.39);
INSERT INTO "bins" VALUES(158,316,1.0,30.65);
INSERT INTO "bins" VALUES(158,318,1.0,31.43);
INSERT INTO "bins" VALUES(158,340,2.0,7.99600000000000079572e+01);
INSERT INTO "bins" VALUES(159,256,6.0,96.48);
INSERT INTO "bins" VALUES(159,257,2.0,32.56);
INSERT INTO "bins" VALUES(159,258,4.0,65.68);
INSERT INTO "bins" VALUES(159,259,5.0,83.19);
INSERT INTO "bins" VALUES(159,260,4.0,67.32);
INSERT INTO "bins" VALUES(159,315,3.0,91.17);
INSERT INTO "bins" VALUES(159,316,6.0,184.68);
INSERT INTO "bins" VALUES(159,317,2.0,62.34);
INSERT INTO "bins" VALUES(159,318,4.0,125.72);
INSERT INTO "bins" VALUES(159,319,5.0,159.18);
INSERT INTO "bins" VALUES(159,339,3.0,118.44);
INSERT INTO "bins" VALUES(159,340,6.0,2.39880000000000023871e+02);
INSERT INTO "bins" VALUES(159,341,3.0,121.47);
INSERT INTO "bins" VALUES(159,342,3.0,122.49);
INSERT INTO "bins" VALUES(159,343,3.0,1.23479999999999989768e+02);
INSERT INTO "bins" VALUES(159,344,2.0,83.0);
INSERT INTO "bins" VALUES(160,256,6.0,96.48);
INSERT INTO "bins" VALUES(160,257,2.0,32.56);
INSERT INTO "bins" VALUES(160,258,4.0,65.68);
INSERT INTO "bins" VALUES(160,259,5.0,83.19);
INSERT INTO "bins" VALUES(160,260,4.0,67.32);
INSERT INTO "bins" VALUES(160,315,3.0,91.17);
INSERT INTO "bins" VALUES(160,316,6.0,184.68);
INSERT INTO "bins" VALUES(160,317,2.0,62.34);
INSERT INTO "bins" VALUES(160,318,4.0,125.72);
INSERT INTO "bins" VALUES(160,319,5.0,159.18);
INSERT INTO "bins" VALUES(160,339,3.0,118.44);
INSERT INTO "bins" VALUES(160,340,6.0,2.39880000000000023871e+02);
INSERT INTO "bins" VALUES(160,341,3.0,121.47);
INSERT INTO "bins" VALUES(160,342,3.0,122.49);
INSERT INTO "bins" VALUES(160,343,3.0,1.23479999999999989768e+02);
INSERT INTO "bins" VALUES(160,344,2.0,83.0);
INSERT INTO "bins" VALUES(161,640,4.0,4128.0);
INSERT INTO "bins" VALUES(161,699,3.0,5845.5);
INSERT INTO "bins" VALUES(161,724,2.0,5112.0);
INSERT INTO "bins" VALUES(162,640,23.0,23736.0);
INSERT INTO "bins" VALUES(162,699,22.0,42867.0);
INSERT INTO "bins" VALUES(162,724,22.0,56232.0);
INSERT INTO "bins" VALUES(163,640,23.0,23736.0);
INSERT INTO "bins" VALUES(163,699,22.0,42867.0);
INSERT INTO "bins" VALUES(163,724,22.0,56232.0);
INSERT INTO "bins" VALUES(164,242,4.0,5.50400000000000062545e+01);
INSERT INTO "bins" VALUES(164,300,3.0,77.94);
INSERT INTO "bins" VALUES(164,325,2.0,68.16);
INSERT INTO "bins" VALUES(165,242,23.0,3.16479999999999961346e+02);
INSERT INTO "bins" VALUES(165,300,22.0,5.71560000000000172819e+02);
INSERT INTO "bins" VALUES(165,325,22.0,749.76);
INSERT INTO "bins" VALUES(166,242,23.0,3.16479999999999961346e+02);
INSERT INTO "bins" VALUES(166,300,22.0,5.71560000000000172819e+02);
INSERT INTO "bins" VALUES(166,325,22.0,749.76);
INSERT INTO "bins" VALUES(167,148,171.0,855.0);
INSERT INTO "bins" VALUES(167,212,116.0,1160.0);
INSERT INTO "bins" VALUES(167,250,144.0,2160.0);
INSERT INTO "bins" VALUES(167,276,28.0,560.0);
INSERT INTO "bins" VALUES(167,297,57.5,1437.5);
INSERT INTO "bins" VALUES(167,314,28.5,855.0);
INSERT INTO "bins" VALUES(167,328,43.5,1522.5);
INSERT INTO "bins" VALUES(167,340,72.0,2880.0);
INSERT INTO "bins" VALUES(168,381,1.0,6.24905148530000502642e+01);
INSERT INTO "bins" VALUES(168,382,51.5,3.24108803562116600015e+03);
INSERT INTO "bins" VALUES(168,383,4.0,2.54311294465856349241e+02);
INSERT INTO "bins" VALUES(168,384,1.0,6.42004998723423341271e+01);
INSERT INTO "bins" VALUES(168,385,0.5,3.24623257113327170477e+01);
INSERT INTO "bins" VALUES(168,390,0.5,3.44545057095322277969e+01);
INSERT INTO "bins" VALUES(168,429,0.5,5.25934977635581546451e+01);
INSERT INTO "bins" VALUES(170,148,184.0,920.0);
INSERT INTO "bins" VALUES(170,212,123.0,1230.0);
INSERT INTO "bins" VALUES(170,250,154.0,2310.0);
INSERT INTO "bins" VALUES(170,276,31.0,620.0);
INSERT INTO "bins" VALUES(170,297,61.0,1525.0);
INSERT INTO "bins" VALUES(170,314,30.0,900.0);
INSERT INTO "bins" VALUES(170,328,46.0,1610.0);
INSERT INTO "bins" VALUES(170,340,76.0,3040.0);
INSERT INTO "bins" VALUES(173,276,148.0,2960.0);
INSERT INTO "bins" VALUES(174,256,5.0,80.47);
INSERT INTO "bins" VALUES(174,257,1.0,16.28);
INSERT INTO "bins" VALUES(174,258,3.0,4.9260000000000005115e+01);
INSERT INTO "bins" VALUES(174,259,5.0,83.19);
INSERT INTO "bins" VALUES(174,260,3.0,5.0489999999999994884e+01);
INSERT INTO "bins" VALUES(174,315,2.0,60.78);
INSERT INTO "bins" VALUES(174,316,5.0,154.03);
INSERT INTO "bins" VALUES(174,317,2.0,62.34);
INSERT INTO "bins" VALUES(174,318,3.0,9.42899999999999920401e+01);
INSERT INTO "bins" VALUES(174,319,5.0,159.18);
INSERT INTO "bins" VALUES(174,339,3.0,118.44);
INSERT INTO "bins" VALUES(174,340,4.0,1.59920000000000015914e+02);
INSERT INTO "bins" VALUES(174,341,3.0,121.47);
INSERT INTO "bins" VALUES(174,342,3.0,122.49);
INSERT INTO "bins" VALUES(174,343,3.0,1.23479999999999989768e+02);
INSERT INTO "bins" VALUES(174,344,2.0,83.0);
INSERT INTO "bins" VALUES(175,640,19.0,19608.0);
INSERT INTO "bins" VALUES(175,699,19.0,37021.5);
INSERT INTO "bins" VALUES(175,724,20.0,51120.0);
INSERT INTO "bins" VALUES(176,242,19.0,2.61439999999999940884e+02);
INSERT INTO "bins" VALUES(176,300,19.0,4.93620000000000118227e+02);
INSERT INTO "bins" VALUES(176,325,20.0,681.6);
INSERT INTO "bins" VALUES(177,148,62.0,310.0);
INSERT INTO "bins" VALUES(177,212,40.5,405.0);
INSERT INTO "bins" VALUES(177,250,51.0,765.0);
INSERT INTO "bins" VALUES(177,276,10.0,200.0);
INSERT INTO "bins" VALUES(177,297,21.0,525.0);
INSERT INTO "bins" VALUES(177,314,12.0,360.0);
INSERT INTO "bins" VALUES(177,328,15.0,525.0);
INSERT INTO "bins" VALUES(177,340,26.5,1060.0);
INSERT INTO "bins" VALUES(178,148,62.0,310.0);
INSERT INTO "bins" VALUES(178,212,40.5,405.0);
INSERT INTO "bins" VALUES(178,250,51.0,765.0);
INSERT INTO "bins" VALUES(178,276,10.0,200.0);
INSERT INTO "bins" VALUES(178,297,21.0,525.0);
INSERT INTO "bins" VALUES(178,314,12.0,360.0);
INSERT INTO "bins" VALUES(178,328,15.0,525.0);
INSERT INTO "bins" VALUES(178,340,26.5,1060.0);
INSERT INTO "bins" VALUES(185,148,62.0,310.0);
INSERT INTO "bins" VALUES(185,212,40.0,400.0);
INSERT INTO "bins" VALUES(185,250,51.0,765.0);
INSERT INTO "bins" VALUES(185,276,10.0,200.0);
INSERT INTO "bins" VALUES(185,297,21.0,525.0);
INSERT INTO "bins" VALUES(185,314,11.0,330.0);
INSERT INTO "bins" VALUES(185,328,15.0,525.0);
INSERT INTO "bins" VALUES(185,340,25.0,1000.0);
INSERT INTO "bins" VALUES(186,148,171.0,855.0);
INSERT INTO "bins" VALUES(186,212,116.0,1160.0);
INSERT INTO "bins" VALUES(186,250,144.0,2160.0);
INSERT INTO "bins" VALUES(186,276,28.0,560.0);
INSERT INTO "bins" VALUES(186,297,57.5,1437.5);
INSERT INTO "bins" VALUES(186,314,28.5,855.0);
INSERT INTO "bins" VALUES(186,328,43.5,1522.5);
INSERT INTO "bins" VALUES(186,340,72.0,2880.0);
INSERT INTO "bins" VALUES(187,148,184.0,920.0);
INSERT INTO "bins" VALUES(187,212,123.0,1230.0);
INSERT INTO "bins" VALUES(187,250,154.0,2310.0);
INSERT INTO "bins" VALUES(187,276,31.0,620.0);
INSERT INTO "bins" VALUES(187,297,61.0,1525.0);
INSERT INTO "bins" VALUES(187,314,30.0,900.0);
INSERT INTO "bins" VALUES(187,328,46.0,1610.0);
INSERT INTO "bins" VALUES(187,340,76.0,3040.0);
INSERT INTO "bins" VALUES(188,148,171.0,855.0);
INSERT INTO "bins" VALUES(188,212,116.0,1160.0);
INSERT INTO "bins" VALUES(188,250,144.0,2160.0);
INSERT INTO "bins" VALUES(188,276,28.0,560.0);
INSERT INTO "bins" VALUES(188,297,57.5,1437.5);
INSERT INTO "bins" VALUES(188,314,28.5,855.0);
INSERT INTO "bins" VALUES(188,328,43.5,1522.5);
INSERT INTO "bins" VALUES(188,340,72.0,2880.0);
INSERT INTO "bins" VALUES(189,148,246.0,1230.0);
INSERT INTO "bins" VALUES(189,212,163.5,1635.0);
INSERT INTO "bins" VALUES(189,250,205.0,3075.0);
INSERT INTO "bins" VALUES(189,276,41.0,820.0);
INSERT INTO "bins" VALUES(189,297,82.0,2050.0);
INSERT INTO "bins" VALUES(189,314,42.0,1260.0);
INSERT INTO "bins" VALUES(189,328,61.0,2135.0);
INSERT INTO "bins" VALUES(189,340,102.5,4100.0);
CREATE TABLE checkpoints (
    source TEXT PRIMARY KEY,
    state TEXT NOT NULL              -- JSON: stream position, held samples, filters and residue
);
INSERT INTO "checkpoints" VALUES('W','{"settings":{"name":"W","column":null,"rate_hz":0.0001388888888888889,"unit":"MPa","scale":1.0,"youngs_modulus_mpa":null,"gate_mpa":0.0,"lowpass_hz":null,"remove_drift":false,"temperature_channel":null,"temperature_mpa_per_degc":null,"screen":true,"valid_range":null,"jump_mpa":null,"stuck_s":null,"neighbours":null},"generation":1,"fitted_ns":null,"settings_changed_ns":null,"scale_is_in_question":false,"rejected":1,"maintenance":null,"faults":{"signal":{"kind":"sensor_fault","subject":"W","severity":"warning","time_ns":1772398200000000000,"text":"W went out of range at 2026-03-01T20:50:00.000Z (raw value 9999). Check the sensor, its cable, its unit and its scale. Such samples are not counted, unless screen = false.","value":9999.0,"limit":null,"is_new":false}},"clock_doubted_ns":0,"uncleared":{},"references":{},"repairs":{},"position":{"next_ns":1772405400000000000,"last_start_ns":1771447800000000000,"last_value":9999.0,"station_ns":null,"boot":null,"clock_offset_ns":0,"next_index":{},"holes":[],"known_since_ns":1771447800000000000,"abandoned":[],"held":[],"strays":[],"behind":0,"is_broken":false,"trusts_any_time":false,"duplicates":0,"late":0,"mistimed":0},"backlog":{"samples":0.0},"screening":{"detector":[44.0,null,41.734265175245405,0.0,2.0,0.0,0.0,24.0,0.0,1.0,132.0,30.0],"held":[],"last_bad_ns":1772398200000000000,"recovery_ns":600000000000,"cleared_ns":null},"tracing":{"wanted":[["sensor_fault",1772398200000000000]],"start_ns":1771685400000000000,"raw":[40.0,0.0,43.0,0.0,46.0,0.0,49.0,0.0,41.0,0.0,44.0,0.0,47.0,0.0,50.0,0.0,42.0,0.0,45.0,0.0,48.0,0.0,40.0,0.0,43.0,0.0,46.0,0.0,49.0,0.0,41.0,0.0,44.0,0.0,47.0,0.0,50.0,0.0,42.0,0.0,45.0,0.0,48.0,0.0,40.0,0.0,43.0,0.0,46.0,0.0,49.0,0.0,41.0,0.0,44.0,0.0,47.0,0.0,50.0,0.0,42.0,0.0,45.0,0.0,48.0,0.0,40.0,0.0,43.0,0.0,46.0,0.0,49.0,0.0,41.0,0.0,44.0,0.0,47.0,0.0,50.0,0.0,42.0,0.0,45.0,0.0,48.0,0.0,40.0,0.0,43.0,0.0,46.0,0.0,49.0,0.0,41.0,0.0,44.0,9999.0]},"temperatures":{"times_s":[],"degc":[],"known_until_ns":null,"reference_degc":null,"shift_degc":0.0,"overdue":false,"held":[],"uncompensated":0},"counting":{"first_ns":1771447800000000000,"end_ns":1772398200000000000,"hour":{"start_ns":1772388000000000000,"samples":1,"quiet_ns":0,"gaps":0,"pauses":0,"weighing_ns":0,"high":44.0,"low":0.0},"residue":[0.0,50.0,0.0,44.0],"max_range":0.0,"lowpass":[],"baseline":[41.0,0.0,0.0,0.0,0.0,44.0,41.0,0.0,44.0],"excursions":{"K":{"peak_mpa":0.0,"peak_ns":0,"samples_to_wait":null,"last_high_ns":null}},"absent":0,"nulls":1,"interrupted":false,"may_have_lost":false,"short_gap":null,"envelope":null}}');
INSERT INTO "checkpoints" VALUES('S','{"settings":{"name":"S","column":null,"rate_hz":1.0,"unit":"MPa","scale":1.0,"youngs_modulus_mpa":null,"gate_mpa":60.0,"lowpass_hz":0.2,"remove_drift":true,"temperature_channel":"T","temperature_mpa_per_degc":2.0,"screen":false,"valid_range":null,"jump_mpa":null,"stuck_s":null,"neighbours":null},"generation":1,"fitted_ns":null,"settings_changed_ns":null,"scale_is_in_question":false,"rejected":0,"maintenance":null,"faults":{},"clock_doubted_ns":0,"uncleared":{},"references":{},"repairs":{},"position":{"next_ns":1772410980000000000,"last_start_ns":1772410920000000000,"last_value":-40.0,"station_ns":1772410980000000000,"boot":"boot","clock_offset_ns":0,"next_index":{"boot":5580},"holes":[[1772407200000000000,1772407320000000000]],"known_since_ns":1772405400000000000,"abandoned":[],"held":[],"strays":[],"behind":0,"is_broken":false,"trusts_any_time":false,"duplicates":0,"late":0,"mistimed":0},"backlog":{"samples":0.0},"screening":{"detector":[-40.0,-40.0,3.6735107686400404e+18,0.0,0.0,0.0,0.0,0.0,0.0,0.0,5460.0,30.0],"held":[],"last_bad_ns":null,"recovery_ns":600000000000,"cleared_ns":null},"tracing":{"wanted":[],"start_ns":0,"raw":[]},"temperatures":{"times_s":[1772410979.0],"degc":[4.5],"known_until_ns":1772410980000000000,"reference_degc":0.0,"shift_degc":0.0,"overdue":false,"held":[],"uncompensated":0},"counting":{"first_ns":1772405400000000000,"end_ns":1772410980000000000,"hour":{"start_ns":1772409600000000000,"samples":1380,"quiet_ns":0,"gaps":0,"pauses":0,"weighing_ns":0,"high":28.839432013749118,"low":-36.00617853387296},"residue":[38.92743109279186,-36.00617853387296,27.144880498750545],"max_range":64.47205742028385,"lowpass":[-13.0,-20.109491798112458,-5.129280421756878,-18.128702369225156,6.424346246678765],"baseline":[-7.738420238781183,0.0,0.0,0.0,6.0,-9.692257776631147,-4.856328527155359,2.786806060793344,8.126715309118076,0.8843774128563986,-18.340179300470055,-35.15897456550783,-40.45105154315543,-40.17390067851349,-39.317835815922145,3.8354764882166874,-32.62384292136363,-16.665317025082622,-7.022098729050528,-9.909769702893406,-14.0162185385506,2.8355917368248704,-34.2796952850732,-26.405997415546246,-2.2187250322256,-6.5650669348450865,-6.349775146484456,-7.027368567799881,4.8354764882166865,-30.506591897188073,-30.57975849093301,-3.544965137092732,-12.625946806753944,-9.399480153499567,-31.609870436562915,-11.879551320501847,-4.820755570691448,-6.197445008567981,-6.183890675021643,-8.57922736821117,-1.428375100631043,-31.623842921363625,-12.36676829148429,-6.022098729050526,-8.202547326024987,-25.749576932988948,-31.326233037095996,-0.04099832486091959,-8.596443018718759,-6.197445008567981,-6.183890675021643,-3.465671430784239,-30.506591897188073,-30.57975849093301,-2.5406828036721594,-20.656869275342856,4.230679718315304,-34.2796952850732,-26.40599741554625,-0.04099832486091959,-6.5650669348450865,-6.349775146484456,-7.027368567799881,3.7358802952768624,-31.502851238295264,-31.579772579420727,-0.5836000529534138,-21.65686929623771,-7.274293151537377,-32.60987043656898,-22.79500198729776,-5.820755570691459,-7.197445008567982,-7.183890675021644,-9.579227368211168],"excursions":{"D":{"peak_mpa":0.0,"peak_ns":0,"samples_to_wait":null,"last_high_ns":null}},"absent":0,"nulls":0,"interrupted":false,"may_have_lost":false,"short_gap":null,"envelope":null}}');
INSERT INTO "checkpoints" VALUES('T','{"settings":{"name":"T","column":null,"rate_hz":1.0,"unit":"degC","scale":1.0,"youngs_modulus_mpa":null,"gate_mpa":0.0,"lowpass_hz":null,"remove_drift":false,"temperature_channel":null,"temperature_mpa_per_degc":null,"screen":false,"valid_range":null,"jump_mpa":null,"stuck_s":null,"neighbours":null},"generation":1,"fitted_ns":null,"settings_changed_ns":null,"scale_is_in_question":false,"rejected":0,"maintenance":null,"faults":{},"clock_doubted_ns":0,"uncleared":{},"references":{},"repairs":{},"position":{"next_ns":1772405460000000000,"last_start_ns":1772405400000000000,"last_value":0.0,"station_ns":1772405460000000000,"boot":"boot","clock_offset_ns":0,"next_index":{"boot":60},"holes":[],"known_since_ns":1772405400000000000,"abandoned":[],"held":[],"strays":[],"behind":0,"is_broken":false,"trusts_any_time":false,"duplicates":0,"late":0,"mistimed":0},"backlog":{"samples":0.0},"screening":{"detector":[0.0,0.0,1e+300,0.0,0.0,0.0,0.0,0.0,59.0,0.0,1.0,0.0],"held":[],"last_bad_ns":null,"recovery_ns":600000000000,"cleared_ns":null},"tracing":{"wanted":[],"start_ns":0,"raw":[]},"temperatures":{"times_s":[],"degc":[],"known_until_ns":null,"reference_degc":null,"shift_degc":0.0,"overdue":false,"held":[],"uncompensated":0},"counting":{"first_ns":1772405400000000000,"end_ns":1772405460000000000,"hour":{"start_ns":1772402400000000000,"samples":60,"quiet_ns":0,"gaps":0,"pauses":0,"weighing_ns":0,"high":null,"low":null},"residue":[],"max_range":0.0,"lowpass":[],"baseline":[],"excursions":{},"absent":0,"nulls":0,"interrupted":false,"may_have_lost":false,"short_gap":null,"envelope":null}}');
INSERT INTO "checkpoints" VALUES('P','{"settings":{"name":"P","column":null,"rate_hz":1.0,"unit":"MPa","scale":1.0,"youngs_modulus_mpa":null,"gate_mpa":0.0,"lowpass_hz":null,"remove_drift":false,"temperature_channel":null,"temperature_mpa_per_degc":null,"screen":false,"valid_range":null,"jump_mpa":null,"stuck_s":null,"neighbours":null},"generation":1,"fitted_ns":null,"settings_changed_ns":null,"scale_is_in_question":false,"rejected":0,"maintenance":null,"faults":{},"clock_doubted_ns":0,"uncleared":{},"references":{},"repairs":{},"position":{"next_ns":1772405460000000000,"last_start_ns":1772405400000000000,"last_value":-15.0,"station_ns":1772405460000000000,"boot":"boot","clock_offset_ns":0,"next_index":{"boot":60},"holes":[],"known_since_ns":1772405400000000000,"abandoned":[],"held":[],"strays":[],"behind":0,"is_broken":false,"trusts_any_time":false,"duplicates":0,"late":0,"mistimed":0},"backlog":{"samples":0.0},"screening":{"detector":[-15.0,-15.0,9.647588188889112e+296,0.0,0.0,0.0,0.0,0.0,1.0,0.0,59.0,28.599999999999973],"held":[],"last_bad_ns":null,"recovery_ns":600000000000,"cleared_ns":null},"tracing":{"wanted":[],"start_ns":0,"raw":[]},"temperatures":{"times_s":[],"degc":[],"known_until_ns":null,"reference_degc":null,"shift_degc":0.0,"overdue":false,"held":[],"uncompensated":0},"counting":{"first_ns":1772405400000000000,"end_ns":1772405460000000000,"hour":{"start_ns":1772402400000000000,"samples":60,"quiet_ns":0,"gaps":0,"pauses":0,"weighing_ns":0,"high":40.0,"low":0.0},"residue":[-20.0,20.0,-15.0],"max_range":40.0,"lowpass":[],"baseline":[-20.0,0.0,0.0,0.0,6.0,-5.0,0.0,20.0,10.0,15.0,-5.0,-10.0,0.0,-15.0,-15.0,2.5,2.5,0.0,-10.0,-5.0,-2.5,-20.0,-20.0,-20.0,-20.0,-20.0,-20.0,-20.0,-20.0,-20.0,-20.0,-20.0,-20.0,-20.0,-20.0,-20.0,-20.0,-20.0,-20.0,-20.0,-20.0,-20.0,-20.0,-20.0,-20.0,-20.0,-20.0,-20.0,-20.0,-20.0,-20.0,-20.0,-20.0,-20.0,-20.0,-20.0,-20.0,-20.0,-20.0,-20.0,-20.0,-20.0,-20.0,-20.0,-20.0,-20.0,-20.0,-20.0,-20.0,-20.0,-20.0,-20.0,-20.0,-20.0,-20.0],"excursions":{"E":{"peak_mpa":0.0,"peak_ns":0,"samples_to_wait":null,"last_high_ns":null}},"absent":0,"nulls":0,"interrupted":false,"may_have_lost":false,"short_gap":null,"envelope":null}}');
INSERT INTO "checkpoints" VALUES('Q','{"settings":{"name":"Q","column":null,"rate_hz":1.0,"unit":"MPa","scale":1.0,"youngs_modulus_mpa":null,"gate_mpa":19.0,"lowpass_hz":null,"remove_drift":false,"temperature_channel":null,"temperature_mpa_per_degc":null,"screen":false,"valid_range":null,"jump_mpa":null,"stuck_s":null,"neighbours":null},"generation":1,"fitted_ns":null,"settings_changed_ns":null,"scale_is_in_question":false,"rejected":0,"maintenance":null,"faults":{},"clock_doubted_ns":0,"uncleared":{},"references":{},"repairs":{},"position":{"next_ns":1772405460000000000,"last_start_ns":1772405400000000000,"last_value":-7.5,"station_ns":1772405460000000000,"boot":"boot","clock_offset_ns":0,"next_index":{"boot":60},"holes":[],"known_since_ns":1772405400000000000,"abandoned":[],"held":[],"strays":[],"behind":0,"is_broken":false,"trusts_any_time":false,"duplicates":0,"late":0,"mistimed":0},"backlog":{"samples":0.0},"screening":{"detector":[-7.5,-7.5,9.647588188889112e+296,0.0,0.0,0.0,0.0,0.0,1.0,0.0,59.0,28.599999999999973],"held":[],"last_bad_ns":null,"recovery_ns":600000000000,"cleared_ns":null},"tracing":{"wanted":[],"start_ns":0,"raw":[]},"temperatures":{"times_s":[],"degc":[],"known_until_ns":null,"reference_degc":null,"shift_degc":0.0,"overdue":false,"held":[],"uncompensated":0},"counting":{"first_ns":1772405400000000000,"end_ns":1772405460000000000,"hour":{"start_ns":1772402400000000000,"samples":60,"quiet_ns":0,"gaps":0,"pauses":0,"weighing_ns":0,"high":null,"low":null},"residue":[-10.0,10.0],"max_range":20.0,"lowpass":[],"baseline":[],"excursions":{},"absent":0,"nulls":0,"interrupted":false,"may_have_lost":false,"short_gap":null,"envelope":null}}');
INSERT INTO "checkpoints" VALUES('G','{"settings":{"name":"G","column":null,"rate_hz":10.0,"unit":"MPa","scale":1.0,"youngs_modulus_mpa":null,"gate_mpa":1.0,"lowpass_hz":null,"remove_drift":false,"temperature_channel":null,"temperature_mpa_per_degc":null,"screen":true,"valid_range":null,"jump_mpa":null,"stuck_s":null,"neighbours":null},"generation":1,"fitted_ns":null,"settings_changed_ns":null,"scale_is_in_question":false,"rejected":0,"maintenance":null,"faults":{},"clock_doubted_ns":0,"uncleared":{},"references":{},"repairs":{},"position":{"next_ns":1772405460000000000,"last_start_ns":1772405400000000000,"last_value":0.2,"station_ns":1772405460000000000,"boot":"boot","clock_offset_ns":0,"next_index":{"boot":600},"holes":[],"known_since_ns":1772405400000000000,"abandoned":[],"held":[],"strays":[],"behind":0,"is_broken":false,"trusts_any_time":false,"duplicates":0,"late":0,"mistimed":0},"backlog":{"samples":0.0},"screening":{"detector":[0.2,0.2,0.10485629335976215,0.0,0.0,0.0,0.0,0.0,0.0,1.0,600.0,29.7],"held":[],"last_bad_ns":null,"recovery_ns":600000000000,"cleared_ns":null},"tracing":{"wanted":[],"start_ns":0,"raw":[]},"temperatures":{"times_s":[],"degc":[],"known_until_ns":null,"reference_degc":null,"shift_degc":0.0,"overdue":false,"held":[],"uncompensated":0},"counting":{"first_ns":1772405400000000000,"end_ns":1772405460000000000,"hour":{"start_ns":1772402400000000000,"samples":600,"quiet_ns":0,"gaps":0,"pauses":0,"weighing_ns":0,"high":16.01,"low":0.0},"residue":[0.0,16.01,0.0],"max_range":0.0,"lowpass":[],"baseline":[0.0,0.0,0.0,0.0,6.0,0.11000000000000001,0.09000000000000001,0.10000000000000002,0.11000000000000001,0.09000000000000001,0.10000000000000002,0.11000000000000001,0.09000000000000001,0.10000000000000002,0.11000000000000001,0.10500000000000001,0.10000000000000002,0.10000000000000002,0.10000000000000002,0.10000000000000002,0.10000000000000002,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0],"excursions":{"H":{"peak_mpa":0.0,"peak_ns":0,"samples_to_wait":null,"last_high_ns":null}},"absent":0,"nulls":0,"interrupted":false,"may_have_lost":false,"short_gap":null,"envelope":{"runs":[{"first_slot":7089621600,"lows_mpa":[0.0,0.0,0.0,0.0,0.0,0.1,0.0,3.12,8.31,14.86,11.86,7.06,1.45,0.0,0.0,0.0,0.0,0.1,0.0,0.0,0.0,0.0,0.0,0.1,0.0,0.0,0.0,0.0,0.0,0.1,0.0,0.0,0.0,0.0,0.0,0.1,0.0,0.0,0.0,0.0,0.0,0.1,0.0,0.0,0.0,0.0,0.0,0.1,0.0,0.0,0.0,0.0,0.0,0.1,0.0,0.0,0.0,0.0,0.0,0.1,0.0,0.0,0.0,0.0,0.0,0.1,0.0,0.0,0.0,0.0,0.0,0.1,0.0,0.0,0.0,0.0,0.0,0.1,0.0,0.0,0.0,0.0,0.0,0.1,0.0,0.0,0.0,0.0,0.0,0.1,0.0,0.0,0.0,0.0,0.0,0.1,0.0,0.0,0.0,0.0,0.0,0.1,0.0,0.0,0.0,0.0,0.0,0.1,0.0,0.0,0.0,0.0,0.0,0.1,0.0,0.0,0.0,0.0,0.0,0.1,0.0,0.0,0.0,0.0,0.0,0.1,0.0,0.0,0.0,0.0,0.0,0.1,0.0,0.0,0.0,0.0,0.0,0.1,0.0,0.0,0.0,0.0,0.0,0.1,0.0,0.0,0.0,0.0,0.0,0.1,0.0,0.0,0.0,0.0,0.0,0.1,0.0,0.0,0.0,0.0,0.0,0.1,0.0,0.0,0.0,0.0,0.0,0.1,0.0,0.0,0.0,0.0,0.0,0.1,0.0,0.0,0.0,0.0,0.0,0.1,0.0,0.0,0.0,0.0,0.0,0.1,0.0,0.0,0.0,0.0,0.0,0.1,0.0,0.0,0.0,0.0,0.0,0.1,0.0,0.0,0.0,0.0,0.0,0.1,0.0,0.0,0.0,0.0,0.0,0.1,0.0,0.0,0.0,0.0,0.0,0.1,0.0,0.0,0.0,0.0,0.0,0.1,0.0,0.0,0.0,0.0,0.0,0.1,0.0,0.0,0.0,0.0,0.0,0.1,0.0,0.0,0.0,0.0,0.0,0.1],"highs_mpa":[0.2,0.1,0.2,0.2,0.2,0.2,2.07,5.72,13.2,15.29,16.01,9.46,4.37,0.1,0.2,0.2,0.2,0.2,0.2,0.1,0.2,0.2,0.2,0.2,0.2,0.1,0.2,0.2,0.2,0.2,0.2,0.1,0.2,0.2,0.2,0.2,0.2,0.1,0.2,0.2,0.2,0.2,0.2,0.1,0.2,0.2,0.2,0.2,0.2,0.1,0.2,0.2,0.2,0.2,0.2,0.1,0.2,0.2,0.2,0.2,0.2,0.1,0.2,0.2,0.2,0.2,0.2,0.1,0.2,0.2,0.2,0.2,0.2,0.1,0.2,0.2,0.2,0.2,0.2,0.1,0.2,0.2,0.2,0.2,0.2,0.1,0.2,0.2,0.2,0.2,0.2,0.1,0.2,0.2,0.2,0.2,0.2,0.1,0.2,0.2,0.2,0.2,0.2,0.1,0.2,0.2,0.2,0.2,0.2,0.1,0.2,0.2,0.2,0.2,0.2,0.1,0.2,0.2,0.2,0.2,0.2,0.1,0.2,0.2,0.2,0.2,0.2,0.1,0.2,0.2,0.2,0.2,0.2,0.1,0.2,0.2,0.2,0.2,0.2,0.1,0.2,0.2,0.2,0.2,0.2,0.1,0.2,0.2,0.2,0.2,0.2,0.1,0.2,0.2,0.2,0.2,0.2,0.1,0.2,0.2,0.2,0.2,0.2,0.1,0.2,0.2,0.2,0.2,0.2,0.1,0.2,0.2,0.2,0.2,0.2,0.1,0.2,0.2,0.2,0.2,0.2,0.1,0.2,0.2,0.2,0.2,0.2,0.1,0.2,0.2,0.2,0.2,0.2,0.1,0.2,0.2,0.2,0.2,0.2,0.1,0.2,0.2,0.2,0.2,0.2,0.1,0.2,0.2,0.2,0.2,0.2,0.1,0.2,0.2,0.2,0.2,0.2,0.1,0.2,0.2,0.2,0.2,0.2,0.1,0.2,0.2,0.2,0.2,0.2,0.1,0.2,0.2,0.2,0.2,0.2,0.1,0.2,0.2,0.2,0.2]}],"gaps":[[-2208988800000000000,1772405400000000000]],"faulty":null,"is_broken":false}}}');
INSERT INTO "checkpoints" VALUES('M','{"settings":"{\"kind\": \"moment\", \"spans_m\": [30.0], \"impact\": 1.0, \"lanes\": [], \"shares\": [1.0]}","generation":1,"settings_changed_ns":null,"repairs":{},"overstresses":{"F":{"last_ns":null,"told_ns":0,"peak":0.0,"peak_ns":0,"count":0}},"rejected":{},"counting":{"first_ns":1772405401500000000,"end_ns":1772405461500000000,"hour":{"start_ns":1772402400000000000,"samples":2,"quiet_ns":0,"gaps":0,"pauses":0,"weighing_ns":60000000000,"high":1032.0,"low":0.0},"residue":[0.0,1032.0,0.0],"max_range":0.0},"factor":1.0,"calibrated":null,"past_factors":{},"former_factor":0.0,"settings_generation":1}');
INSERT INTO "checkpoints" VALUES('V','{"settings":"{\"kind\": \"stress\", \"impact\": \"not stored\", \"influence_crc32\": 3369934390, \"lanes\": [], \"shares\": [1.0]}","generation":1,"settings_changed_ns":null,"repairs":{},"overstresses":{},"rejected":{},"counting":{"first_ns":1772405401500000000,"end_ns":1772405461500000000,"hour":{"start_ns":1772402400000000000,"samples":2,"quiet_ns":0,"gaps":0,"pauses":0,"weighing_ns":60000000000,"high":13.760000000000002,"low":0.0},"residue":[0.0,13.760000000000002,0.0],"max_range":0.0},"factor":1.0,"calibrated":null,"past_factors":{},"former_factor":0.0,"settings_generation":1}');
INSERT INTO "checkpoints" VALUES('V for G','{"settings":"{\"kind\": \"stress\", \"impact\": \"not stored\", \"influence_crc32\": 3369934390, \"lanes\": [], \"shares\": [1.0]}","generation":1,"settings_changed_ns":null,"repairs":{},"overstresses":{"H":{"last_ns":null,"told_ns":0,"peak":0.0,"peak_ns":0,"count":0}},"rejected":{},"counting":{"first_ns":1772407201500000000,"end_ns":1772409121500000000,"hour":{"start_ns":1772406000000000000,"samples":3,"quiet_ns":0,"gaps":0,"pauses":0,"weighing_ns":242390000000,"high":25.979999999999997,"low":0.0},"residue":[0.0,25.979999999999997,0.0],"max_range":13.760000000000002},"factor":1.0,"calibrated":null,"past_factors":{},"former_factor":0.0,"settings_generation":1}');
INSERT INTO "checkpoints" VALUES('wim','{"totals":{},"maintenance":null,"withheld":[],"faults":{},"overload":{"last_ns":null,"told_ns":0,"peak":0.0,"peak_ns":0,"count":0},"signs":{"day_ns":null,"day_records":0,"day_trucks":0,"truckless_days":0,"latest":"","untimely":0,"steering":{}},"counting":{"first_ns":null,"end_ns":null,"observed_ns":0,"records":0,"gaps":0,"failed_ns":0,"failing_since_ns":null,"astray_ns":null,"usual_quiet_ns":86400000000000,"holes":[],"outages":[],"blind":[]},"queue":{"held":[[1772405401500000000,[60.0,100.0],[5.6],"/1",72.0,null,null,"0"]],"stray":null,"station_ns":1772405460000000000,"latest_came_ns":1772405460000000000,"forgotten_until_ns":null,"trusts_any_time":false,"duplicates":0,"differing":0,"too_old":0},"roadway":{"swept_ns":null,"on_bridge":[]},"waitlist":{"trucks":[],"latest_ns":null,"observed_ns":0},"pairing":{"matching":{"settings":"[0.0]","timings":{},"offset_ns":0,"clear_ns":null},"calibrations":{"V":{"basis":"[\"{\\\"kind\\\": \\\"stress\\\", \\\"impact\\\": \\\"not stored\\\", \\\"influence_crc32\\\": 3369934390, \\\"lanes\\\": [], \\\"shares\\\": [1.0]}\", \"G\", 1.0, null]","sums":{"logs":{"count":0,"total":0.0,"squares":0.0},"measured_cubes":0.0,"predicted_cubes":0.0},"on_trial":[],"ratios":{},"shares":{},"pairs":0,"latest_ns":null,"learnt_ns":0,"told":null}},"stand_ins":{"V":{"roadway":{"swept_ns":null,"on_bridge":[]},"unconfirmed":null,"lead_ns":0,"gauge_end_ns":1772405460000000000,"heard_ns":0}}}}');
CREATE TABLE commands (
    id TEXT PRIMARY KEY,
    time TEXT NOT NULL,
    action TEXT NOT NULL,
    subject TEXT NOT NULL,
    note TEXT NOT NULL,
    refusal TEXT                     -- null if it was carried out
, user TEXT NOT NULL DEFAULT '', arguments /* JSON */ TEXT NOT NULL DEFAULT '{}', outcome TEXT);
INSERT INTO "commands" VALUES('431d80772c4243bca28b34765df492fc','2026-03-01T23:30:00.000Z','repair-detail','E','welded',NULL,'ana','{"at": "2026-03-01T23:30:00.000Z"}','E counts as new from 2026-03-01T23:30:00.000Z.');
INSERT INTO "commands" VALUES('6a4273ebc3ef4b46adbb1947194c13f8','2026-03-02T00:10:00.000Z','rescale','P','',NULL,'ana','{"past": true}','The stored ranges of P are multiplied by 2 until 2026-03-02T00:10:00.000Z.');
INSERT INTO "commands" VALUES('2a8b26d37be7488998f598081a463c5d','2026-03-02T00:10:00.000Z','repair-detail','E','',NULL,'ana','{"at": "2026-03-02T00:05:00.000Z"}','E counts as new from 2026-03-02T00:05:00.000Z.');
INSERT INTO "commands" VALUES('1552fc2e5e0c48b6bf5d3769ae7428f9','2026-03-02T00:10:00.000Z','exclude','P','',NULL,'ana','{"from": "2026-03-01T22:00:00.000Z", "to": "2026-03-01T23:00:00.000Z", "channels": ["P"], "undo": false}','P: 1 h from 2026-03-01T22:00:00.000Z to 2026-03-01T23:00:00.000Z are excluded. Its largest range is now 80.0 MPa, in the hour from 2026-03-01T23:00:00.000Z.');
INSERT INTO "commands" VALUES('b378ce8f9f7648398429b095b343f6b7','2026-03-02T00:10:00.000Z','inspection','bridge','',NULL,'ana','{"date": "2020-05-04T00:00:00", "kind": "inspection", "rating": 3.0, "sd": 0.4, "action": "record"}','The inspection of bridge on 2020-05-04 is recorded. Its state is now 3.25 ± 0.59, and the chance of poor condition 27.2 %.');
INSERT INTO "commands" VALUES('316bad41fe9c49b38e38782a0c911789','2026-03-02T00:10:00.000Z','rehabilitation','bridge','',NULL,'ana','{"date": "2021-06-01T00:00:00", "kind": "rehabilitation", "action": "record"}','The rehabilitation of bridge on 2021-06-01 is recorded. Its state is now 1.91 ± 0.67, and the chance of poor condition 1.3 %.');
INSERT INTO "commands" VALUES('b479aff09f6d0e691569446c1ca7886e','2026-03-02T00:10:00.000Z','inspection','bridge','From the ground',NULL,'the operator, over MQTT','{"date": "2024-05-06T00:00:00", "kind": "inspection", "rating": 2.0, "sd": 0.5, "action": "record", "id": "report 7"}','The inspection of bridge on 2024-05-06 is recorded. Its state is now 2.05 ± 0.51, and the chance of poor condition 0.7 %.');
INSERT INTO "commands" VALUES('3c3ba4a4aa054c55bb85e31ac337604d','2026-03-02T00:10:00.000Z','acknowledge','bar','',NULL,'ana','{"kind": "beta"}','The beta alert of bar is acknowledged by ana.');
INSERT INTO "commands" VALUES('310e990444054f8a8a095bab06fba4b6','2026-03-02T00:10:00.000Z','maintenance','Q','',NULL,'ana','{"channels": ["Q"], "hours": 0.5}','Maintenance of Q lasts until 2026-03-02T00:40:00.000Z. Meanwhile nothing is counted, and no overstress is seen.');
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
INSERT INTO "events" VALUES(1,'2026-03-01T20:50:00.000Z','sensor_fault','raised','W','warning','W went out of range at 2026-03-01T20:50:00.000Z (raw value 9999). Check the sensor, its cable, its unit and its scale. Such samples are not counted, unless screen = false.',9999.0,NULL);
INSERT INTO "events" VALUES(2,'2026-03-01T20:50:00.000Z','beta','raised','bar','critical','β of bar for one year is 2.00 at 2026-03-01T20:50:00.000Z, below its target of 3.8. Have it assessed, and consider a load limit.',2.0,3.8);
INSERT INTO "events" VALUES(3,'2026-03-01T22:52:01.500Z','overload','raised','wim','warning','A vehicle of 5 axles in lane 1 had a gross weight of 455.0 kN at 2026-03-01T22:52:01.500Z, past the legal 400 kN. Check for a permit, and tell the road authority.',455.0,400.0);
INSERT INTO "events" VALUES(4,'2026-03-01T23:04:01.500Z','overload','raised','wim','warning','A vehicle of 5 axles in lane 1 had a gross weight of 455.0 kN at 2026-03-01T23:04:01.500Z, past the legal 400 kN. Check for a permit, and tell the road authority.',455.0,400.0);
INSERT INTO "events" VALUES(5,'2026-03-01T23:16:01.500Z','overload','raised','wim','warning','A vehicle of 5 axles in lane 1 had a gross weight of 455.0 kN at 2026-03-01T23:16:01.500Z, past the legal 400 kN. Check for a permit, and tell the road authority.',455.0,400.0);
INSERT INTO "events" VALUES(6,'2026-03-01T23:28:01.500Z','overload','raised','wim','warning','A vehicle of 5 axles in lane 1 had a gross weight of 455.0 kN at 2026-03-01T23:28:01.500Z, past the legal 400 kN. Check for a permit, and tell the road authority.',455.0,400.0);
INSERT INTO "events" VALUES(7,'2026-03-01T23:40:01.500Z','overload','raised','wim','warning','A vehicle of 5 axles in lane 1 had a gross weight of 455.0 kN at 2026-03-01T23:40:01.500Z, past the legal 400 kN. Check for a permit, and tell the road authority.',455.0,400.0);
INSERT INTO "events" VALUES(8,'2026-03-01T23:52:01.500Z','overload','raised','wim','warning','A vehicle of 5 axles in lane 1 had a gross weight of 455.0 kN at 2026-03-01T23:52:01.500Z, past the legal 400 kN. Check for a permit, and tell the road authority.',455.0,400.0);
INSERT INTO "events" VALUES(9,'2026-03-02T00:04:01.500Z','overload','raised','wim','warning','A vehicle of 5 axles in lane 1 had a gross weight of 455.0 kN at 2026-03-02T00:04:01.500Z, past the legal 400 kN. Check for a permit, and tell the road authority.',455.0,400.0);
INSERT INTO "events" VALUES(10,'2026-03-02T00:10:00.000Z','condition','raised','bridge','warning','The chance that bridge is in poor condition is 27.2 % on 2026-03-02, past the limit of 25 %. Inspect it, and record the rating.',2.71647049743561352919e-01,0.25);
INSERT INTO "events" VALUES(11,'2026-03-02T00:10:00.000Z','condition','cleared','bridge','warning','The chance that bridge is in poor condition is 1.3 % on 2026-03-02, within the limit of 25 % again.',1.27372868128555888356e-02,0.25);
INSERT INTO "events" VALUES(12,'2026-03-02T00:10:00.000Z','beta','acknowledged','bar','critical','The beta alert of bar is acknowledged by ana.',2.0,3.8);
INSERT INTO "events" VALUES(13,'2026-03-02T00:10:00.000Z','maintenance','raised','Q','warning','Q is in maintenance until 2026-03-02T00:40:00.000Z. Meanwhile nothing is counted, and no overstress is seen.',NULL,NULL);
INSERT INTO "events" VALUES(14,'2026-03-02T00:16:01.500Z','overload','raised','wim','warning','A vehicle of 5 axles in lane 1 had a gross weight of 455.0 kN at 2026-03-02T00:16:01.500Z, past the legal 400 kN. Check for a permit, and tell the road authority.',455.0,400.0);
INSERT INTO "events" VALUES(15,'2026-03-02T00:29:04.000Z','overstress','raised','D','critical','Stress at D moved 232.4 MPa from its baseline at 2026-03-02T00:29:04.000Z, past the limit of 150 MPa. Find out what crossed, and inspect the detail.',2.32412764778190393142e+02,150.0);
INSERT INTO "events" VALUES(16,'2026-03-02T00:28:01.500Z','overload','raised','wim','warning','A vehicle of 5 axles in lane 1 had a gross weight of 455.0 kN at 2026-03-02T00:28:01.500Z, past the legal 400 kN. Check for a permit, and tell the road authority.',455.0,400.0);
CREATE TABLE gaps (
    source TEXT NOT NULL,
    start TEXT NOT NULL,
    end TEXT NOT NULL,
    gaps INTEGER NOT NULL,           -- short gaps that begin within a minute share a row
    missing_s REAL NOT NULL,
    bridged INTEGER NOT NULL,        -- 1 if residue and filters were kept across it
    PRIMARY KEY (source, start)
) WITHOUT ROWID;
INSERT INTO "gaps" VALUES('G','2026-03-01T23:20:00.000Z','2026-03-01T23:22:00.000Z',1,120.0,0);
INSERT INTO "gaps" VALUES('G','2026-03-01T23:50:00.000Z','2026-03-01T23:56:00.000Z',1,360.0,0);
INSERT INTO "gaps" VALUES('P','2026-03-01T23:20:00.000Z','2026-03-01T23:22:00.000Z',1,120.0,0);
INSERT INTO "gaps" VALUES('Q','2026-03-01T23:20:00.000Z','2026-03-01T23:22:00.000Z',1,120.0,0);
INSERT INTO "gaps" VALUES('S','2026-03-01T23:20:00.000Z','2026-03-01T23:22:00.000Z',1,120.0,0);
INSERT INTO "gaps" VALUES('T','2026-03-01T23:20:00.000Z','2026-03-01T23:22:00.000Z',1,120.0,0);
CREATE TABLE identities (            -- of the latest vehicles, so that none is counted twice
    id INTEGER PRIMARY KEY,
    digest INTEGER NOT NULL,
    time_ns INTEGER NOT NULL
);
INSERT INTO "identities" VALUES(1,4582147260456182755,1772405401500000000);
INSERT INTO "identities" VALUES(2,-4501304226135133393,1772405401500000000);
INSERT INTO "identities" VALUES(3,-3186511580746286008,1772405461500000000);
INSERT INTO "identities" VALUES(4,-8216534317643503610,1772405461500000000);
INSERT INTO "identities" VALUES(5,-8743963322795253633,1772405521500000000);
INSERT INTO "identities" VALUES(6,-2615988088334906123,1772405521500000000);
INSERT INTO "identities" VALUES(7,-1747791613223430617,1772405581500000000);
INSERT INTO "identities" VALUES(8,5222133719177250796,1772405581500000000);
INSERT INTO "identities" VALUES(9,-7771505538269986644,1772405641500000000);
INSERT INTO "identities" VALUES(10,-5821134884834992888,1772405641500000000);
INSERT INTO "identities" VALUES(11,-1541203114920933450,1772405701500000000);
INSERT INTO "identities" VALUES(12,-2933807132235261590,1772405701500000000);
INSERT INTO "identities" VALUES(13,9062664728286919450,1772405761500000000);
INSERT INTO "identities" VALUES(14,1632287120157915370,1772405761500000000);
INSERT INTO "identities" VALUES(15,6283634232862653988,1772405821500000000);
INSERT INTO "identities" VALUES(16,-8793897745195584921,1772405821500000000);
INSERT INTO "identities" VALUES(17,-8655526188709407439,1772405881500000000);
INSERT INTO "identities" VALUES(18,-6907995223020937568,1772405881500000000);
INSERT INTO "identities" VALUES(19,8437950910217088989,1772405941500000000);
INSERT INTO "identities" VALUES(20,6111132824616106897,1772405941500000000);
INSERT INTO "identities" VALUES(21,8396203820951578871,1772406001500000000);
INSERT INTO "identities" VALUES(22,-2684961951461372804,1772406001500000000);
INSERT INTO "identities" VALUES(23,5429392485097414400,1772406061500000000);
INSERT INTO "identities" VALUES(24,4045114774181451219,1772406061500000000);
INSERT INTO "identities" VALUES(25,961889556686884632,1772406121500000000);
INSERT INTO "identities" VALUES(26,-7868277561430274333,1772406121500000000);
INSERT INTO "identities" VALUES(27,-5066060108085038233,1772406181500000000);
INSERT INTO "identities" VALUES(28,-50095437036734240,1772406181500000000);
INSERT INTO "identities" VALUES(29,-1619678534392871060,1772406241500000000);
INSERT INTO "identities" VALUES(30,-5796142330314831807,1772406241500000000);
INSERT INTO "identities" VALUES(31,-4541393120915646405,1772406301500000000);
INSERT INTO "identities" VALUES(32,-8268610121358354829,1772406301500000000);
INSERT INTO "identities" VALUES(33,-5807595619554659840,1772406361500000000);
INSERT INTO "identities" VALUES(34,6443217858972448007,1772406361500000000);
INSERT INTO "identities" VALUES(35,6063887593196419201,1772406421500000000);
INSERT INTO "identities" VALUES(36,461711928676685153,1772406421500000000);
INSERT INTO "identities" VALUES(37,-8134083740218685831,1772406481500000000);
INSERT INTO "identities" VALUES(38,1130796024621644620,1772406481500000000);
INSERT INTO "identities" VALUES(39,-4283472947585182892,1772406541500000000);
INSERT INTO "identities" VALUES(40,-3231435619211765067,1772406541500000000);
INSERT INTO "identities" VALUES(41,7295155734208974000,1772406601500000000);
INSERT INTO "identities" VALUES(42,-444195362383290399,1772406601500000000);
INSERT INTO "identities" VALUES(43,7360396749511603283,1772406661500000000);
INSERT INTO "identities" VALUES(44,-5411290494447080215,1772406661500000000);
INSERT INTO "identities" VALUES(45,-4981659350957364213,1772406721500000000);
INSERT INTO "identities" VALUES(46,-8083881905307634436,1772406721500000000);
INSERT INTO "identities" VALUES(47,4092553343998760156,1772406781500000000);
INSERT INTO "identities" VALUES(48,-5846440768518744289,1772406781500000000);
INSERT INTO "identities" VALUES(49,-7186820780781014931,1772406841500000000);
INSERT INTO "identities" VALUES(50,-6377386124181338276,1772406841500000000);
INSERT INTO "identities" VALUES(51,-4057526450449554445,1772406901500000000);
INSERT INTO "identities" VALUES(52,797099448231043472,1772406901500000000);
INSERT INTO "identities" VALUES(53,-4391755634178110489,1772406961500000000);
INSERT INTO "identities" VALUES(54,-1008408547158747792,1772406961500000000);
INSERT INTO "identities" VALUES(55,-8999975892621758825,1772407021500000000);
INSERT INTO "identities" VALUES(56,7586698510524135310,1772407021500000000);
INSERT INTO "identities" VALUES(57,-8248895894371768785,1772407081500000000);
INSERT INTO "identities" VALUES(58,-1070538560003757137,1772407081500000000);
INSERT INTO "identities" VALUES(59,-5183577063145886048,1772407141500000000);
INSERT INTO "identities" VALUES(60,-8448056664074909903,1772407141500000000);
INSERT INTO "identities" VALUES(61,5435789651930059198,1772407321500000000);
INSERT INTO "identities" VALUES(62,1424969549704725615,1772407321500000000);
INSERT INTO "identities" VALUES(63,2269083407412261074,1772407381500000000);
INSERT INTO "identities" VALUES(64,-669021843384630971,1772407381500000000);
INSERT INTO "identities" VALUES(65,-8479777318029636461,1772407441500000000);
INSERT INTO "identities" VALUES(66,-3655401359591151206,1772407441500000000);
INSERT INTO "identities" VALUES(67,-7913629065993394869,1772407501500000000);
INSERT INTO "identities" VALUES(68,-9090383120979507252,1772407501500000000);
INSERT INTO "identities" VALUES(69,-5131764318475572650,1772407561500000000);
INSERT INTO "identities" VALUES(70,-6450933134686463738,1772407561500000000);
INSERT INTO "identities" VALUES(71,4512500999174058723,1772407621500000000);
INSERT INTO "identities" VALUES(72,7851878792174772262,1772407621500000000);
INSERT INTO "identities" VALUES(73,8056044766712382265,1772407681500000000);
INSERT INTO "identities" VALUES(74,-6576896797240802901,1772407681500000000);
INSERT INTO "identities" VALUES(75,3196402996083877741,1772407741500000000);
INSERT INTO "identities" VALUES(76,-60583108867063346,1772407741500000000);
INSERT INTO "identities" VALUES(77,-406470125387534716,1772407801500000000);
INSERT INTO "identities" VALUES(78,-1286455001784743,1772407801500000000);
INSERT INTO "identities" VALUES(79,8920392847946470433,1772407861500000000);
INSERT INTO "identities" VALUES(80,2144700192411366025,1772407861500000000);
INSERT INTO "identities" VALUES(81,-1133530172138297162,1772407921500000000);
INSERT INTO "identities" VALUES(82,-4124344521563998430,1772407921500000000);
INSERT INTO "identities" VALUES(83,1211579835309486963,1772407981500000000);
INSERT INTO "identities" VALUES(84,469784788364080310,1772407981500000000);
INSERT INTO "identities" VALUES(85,2669000623360164072,1772408041500000000);
INSERT INTO "identities" VALUES(86,2749811469646467184,1772408041500000000);
INSERT INTO "identities" VALUES(87,-6903200864264159710,1772408101500000000);
INSERT INTO "identities" VALUES(88,7082565583572276436,1772408101500000000);
INSERT INTO "identities" VALUES(89,-7964311829006877152,1772408161500000000);
INSERT INTO "identities" VALUES(90,4096748446008773290,1772408161500000000);
INSERT INTO "identities" VALUES(91,2297622455231302742,1772408221500000000);
INSERT INTO "identities" VALUES(92,6751971619896920230,1772408221500000000);
INSERT INTO "identities" VALUES(93,5712226610560187341,1772408281500000000);
INSERT INTO "identities" VALUES(94,4370537895819577259,1772408281500000000);
INSERT INTO "identities" VALUES(95,-1639045466521381386,1772408341500000000);
INSERT INTO "identities" VALUES(96,-416285405275948789,1772408341500000000);
INSERT INTO "identities" VALUES(97,-2487681653775083526,1772408401500000000);
INSERT INTO "identities" VALUES(98,-6985000399221828944,1772408401500000000);
INSERT INTO "identities" VALUES(99,-6677608445367606732,1772408461500000000);
INSERT INTO "identities" VALUES(100,-4046326279240786175,1772408461500000000);
INSERT INTO "identities" VALUES(101,7249732165018391345,1772408521500000000);
INSERT INTO "identities" VALUES(102,2880412082751255722,1772408521500000000);
INSERT INTO "identities" VALUES(103,4106768825411595177,1772408581500000000);
INSERT INTO "identities" VALUES(104,-7452135605034384281,1772408581500000000);
INSERT INTO "identities" VALUES(105,-5072162219357351032,1772408641500000000);
INSERT INTO "identities" VALUES(106,-4913278148760066992,1772408641500000000);
INSERT INTO "identities" VALUES(107,3686643149149133887,1772408701500000000);
INSERT INTO "identities" VALUES(108,-5429777478180455472,1772408701500000000);
INSERT INTO "identities" VALUES(109,-4764925900218796233,1772408761500000000);
INSERT INTO "identities" VALUES(110,-657493777646884571,1772408761500000000);
INSERT INTO "identities" VALUES(111,223274295684944785,1772408821500000000);
INSERT INTO "identities" VALUES(112,-2493499744697674676,1772408821500000000);
INSERT INTO "identities" VALUES(113,4649856097883141137,1772408881500000000);
INSERT INTO "identities" VALUES(114,2140235282535194206,1772408881500000000);
INSERT INTO "identities" VALUES(115,6139620526059939380,1772408941500000000);
INSERT INTO "identities" VALUES(116,-5177122639223325790,1772408941500000000);
INSERT INTO "identities" VALUES(117,-742710477957523523,1772409001500000000);
INSERT INTO "identities" VALUES(118,-4762367425769901297,1772409001500000000);
INSERT INTO "identities" VALUES(119,2133293640573164903,1772409061500000000);
INSERT INTO "identities" VALUES(120,7429734147596347053,1772409061500000000);
INSERT INTO "identities" VALUES(121,-7709761505712380526,1772409121500000000);
INSERT INTO "identities" VALUES(122,-382957156856215784,1772409121500000000);
INSERT INTO "identities" VALUES(123,-8666490028580854913,1772409181500000000);
INSERT INTO "identities" VALUES(124,9029952495435758613,1772409181500000000);
INSERT INTO "identities" VALUES(125,504609407438990785,1772409241500000000);
INSERT INTO "identities" VALUES(126,1839917915530581392,1772409241500000000);
INSERT INTO "identities" VALUES(127,4944998045687428906,1772409301500000000);
INSERT INTO "identities" VALUES(128,-3651965399355702169,1772409301500000000);
INSERT INTO "identities" VALUES(129,1285889856909928451,1772409361500000000);
INSERT INTO "identities" VALUES(130,3926690528875046433,1772409361500000000);
INSERT INTO "identities" VALUES(131,2707870619106051719,1772409421500000000);
INSERT INTO "identities" VALUES(132,734167541536922101,1772409421500000000);
INSERT INTO "identities" VALUES(133,943029118899643851,1772409481500000000);
INSERT INTO "identities" VALUES(134,6038721415972699619,1772409481500000000);
INSERT INTO "identities" VALUES(135,4646586574350359031,1772409541500000000);
INSERT INTO "identities" VALUES(136,1843770021222454959,1772409541500000000);
INSERT INTO "identities" VALUES(137,-9168874907622322826,1772409601500000000);
INSERT INTO "identities" VALUES(138,4333832568386754789,1772409601500000000);
INSERT INTO "identities" VALUES(139,-7893707083818693649,1772409661500000000);
INSERT INTO "identities" VALUES(140,-5457071034944938923,1772409661500000000);
INSERT INTO "identities" VALUES(141,2838797460014236976,1772409721500000000);
INSERT INTO "identities" VALUES(142,8897376461469013712,1772409721500000000);
INSERT INTO "identities" VALUES(143,-8764243534040814412,1772409781500000000);
INSERT INTO "identities" VALUES(144,-5148757747685724566,1772409781500000000);
INSERT INTO "identities" VALUES(145,-7351947123864352561,1772409841500000000);
INSERT INTO "identities" VALUES(146,4305326648177076699,1772409841500000000);
INSERT INTO "identities" VALUES(147,7012191163653872253,1772409901500000000);
INSERT INTO "identities" VALUES(148,-4297603557691686139,1772409901500000000);
INSERT INTO "identities" VALUES(149,8539648037973304801,1772409961500000000);
INSERT INTO "identities" VALUES(150,-9151550486073438176,1772409961500000000);
INSERT INTO "identities" VALUES(151,7515878890035420672,1772410021500000000);
INSERT INTO "identities" VALUES(152,9163291314561602267,1772410021500000000);
INSERT INTO "identities" VALUES(153,-2427199086093446251,1772410081500000000);
INSERT INTO "identities" VALUES(154,1608318616675099967,1772410081500000000);
INSERT INTO "identities" VALUES(155,3171554855164032270,1772410141500000000);
INSERT INTO "identities" VALUES(156,-79132017730116961,1772410141500000000);
INSERT INTO "identities" VALUES(157,6834793180924445453,1772410201500000000);
INSERT INTO "identities" VALUES(158,-8485955902054026872,1772410201500000000);
INSERT INTO "identities" VALUES(159,-6023314329710297035,1772410261500000000);
INSERT INTO "identities" VALUES(160,-8656377708815903469,1772410261500000000);
INSERT INTO "identities" VALUES(161,8898420304413953044,1772410321500000000);
INSERT INTO "identities" VALUES(162,3895284052547283077,1772410321500000000);
INSERT INTO "identities" VALUES(163,7020125965870653598,1772410381500000000);
INSERT INTO "identities" VALUES(164,-2372655471958525620,1772410381500000000);
INSERT INTO "identities" VALUES(165,785711030704047598,1772410441500000000);
INSERT INTO "identities" VALUES(166,-857774634656095377,1772410441500000000);
INSERT INTO "identities" VALUES(167,5966820286008407172,1772410501500000000);
INSERT INTO "identities" VALUES(168,6842694946517879995,1772410501500000000);
INSERT INTO "identities" VALUES(169,-5714294058381493112,1772410561500000000);
INSERT INTO "identities" VALUES(170,2401076700189411756,1772410561500000000);
INSERT INTO "identities" VALUES(171,-8680994511453847713,1772410621500000000);
INSERT INTO "identities" VALUES(172,2053148581780269409,1772410621500000000);
INSERT INTO "identities" VALUES(173,4498388201292295913,1772410681500000000);
INSERT INTO "identities" VALUES(174,-868452003730737011,1772410681500000000);
INSERT INTO "identities" VALUES(175,8707782079856601787,1772410741500000000);
INSERT INTO "identities" VALUES(176,7903287907253683404,1772410741500000000);
INSERT INTO "identities" VALUES(177,1191146227788195330,1772410801500000000);
INSERT INTO "identities" VALUES(178,661938363627483651,1772410801500000000);
INSERT INTO "identities" VALUES(179,-7980514861451454867,1772410861500000000);
INSERT INTO "identities" VALUES(180,6256770713800675417,1772410861500000000);
INSERT INTO "identities" VALUES(181,6247220433818882840,1772410921500000000);
INSERT INTO "identities" VALUES(182,329691379327641694,1772410921500000000);
INSERT INTO "identities" VALUES(183,-6474743189247141650,1772410981500000000);
INSERT INTO "identities" VALUES(184,-2143257024548684424,1772410981500000000);
INSERT INTO "identities" VALUES(185,-3916762637060358184,1772411041500000000);
INSERT INTO "identities" VALUES(186,-2844610127771685154,1772411041500000000);
INSERT INTO "identities" VALUES(187,6801018496356393571,1772411101500000000);
INSERT INTO "identities" VALUES(188,-203297855644032036,1772411101500000000);
INSERT INTO "identities" VALUES(189,3343262538560564987,1772411161500000000);
INSERT INTO "identities" VALUES(190,-1730664564511228362,1772411161500000000);
INSERT INTO "identities" VALUES(191,-1004863577950346637,1772411221500000000);
INSERT INTO "identities" VALUES(192,-3977496389887627163,1772411221500000000);
INSERT INTO "identities" VALUES(193,4145400253473554897,1772411281500000000);
INSERT INTO "identities" VALUES(194,787936399842001225,1772411281500000000);
INSERT INTO "identities" VALUES(195,-6763924444642307687,1772411341500000000);
INSERT INTO "identities" VALUES(196,4366755017216244982,1772411341500000000);
INSERT INTO "identities" VALUES(197,9168162504950754274,1772411461500000000);
INSERT INTO "identities" VALUES(198,6820786376756779276,1772411461500000000);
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
INSERT INTO "inspections" VALUES(3,'bridge','2024-05-06','inspection',2.0,'1-5',0.5);
CREATE TABLE journal (               -- the open hour's bins: a later row replaces an earlier one
    id INTEGER PRIMARY KEY,
    source TEXT NOT NULL,
    bin INTEGER NOT NULL,
    cycles REAL NOT NULL,
    range_sum REAL NOT NULL
);
INSERT INTO "journal" VALUES(739,'V for G',242,1.0,1.37600000000000015636e+01);
INSERT INTO "journal" VALUES(752,'V for G',300,1.0,2.5979999999999996874e+01);
INSERT INTO "journal" VALUES(763,'V for G',242,2.0,2.75200000000000031272e+01);
INSERT INTO "journal" VALUES(775,'V for G',300,2.0,5.1959999999999993748e+01);
INSERT INTO "journal" VALUES(776,'S',382,1.0,6.28752105829270178114e+01);
INSERT INTO "journal" VALUES(784,'Q',276,3.0,60.0);
INSERT INTO "journal" VALUES(785,'G',315,1.0,30.39);
INSERT INTO "journal" VALUES(788,'V for G',325,2.0,68.16);
INSERT INTO "journal" VALUES(789,'S',382,2.0,1.25900531695662351691e+02);
INSERT INTO "journal" VALUES(797,'Q',276,5.0,100.0);
INSERT INTO "journal" VALUES(798,'G',340,1.0,39.81);
INSERT INTO "journal" VALUES(799,'S',382,3.0,1.88775742278589376606e+02);
INSERT INTO "journal" VALUES(800,'S',384,1.0,6.42852928998150900934e+01);
INSERT INTO "journal" VALUES(808,'Q',276,8.0,160.0);
INSERT INTO "journal" VALUES(809,'G',257,1.0,16.28);
INSERT INTO "journal" VALUES(810,'M',699,1.0,1948.5);
INSERT INTO "journal" VALUES(811,'V',300,1.0,2.5979999999999996874e+01);
INSERT INTO "journal" VALUES(812,'S',382,4.0,2.51659741200058562071e+02);
INSERT INTO "journal" VALUES(820,'Q',276,10.0,200.0);
INSERT INTO "journal" VALUES(821,'G',317,1.0,31.17);
INSERT INTO "journal" VALUES(822,'M',724,1.0,2556.0);
INSERT INTO "journal" VALUES(823,'V',325,1.0,34.08);
INSERT INTO "journal" VALUES(832,'Q',276,13.0,260.0);
INSERT INTO "journal" VALUES(833,'G',342,1.0,40.83);
INSERT INTO "journal" VALUES(834,'M',640,1.0,1032.0);
INSERT INTO "journal" VALUES(835,'V',242,1.0,1.37600000000000015636e+01);
INSERT INTO "journal" VALUES(836,'S',382,5.0,3.14471646721078741388e+02);
INSERT INTO "journal" VALUES(845,'Q',276,15.0,300.0);
INSERT INTO "journal" VALUES(846,'G',259,1.0,16.69);
INSERT INTO "journal" VALUES(847,'M',699,2.0,3897.0);
INSERT INTO "journal" VALUES(848,'V',300,2.0,5.1959999999999993748e+01);
INSERT INTO "journal" VALUES(849,'S',382,6.0,3.77346857304005766308e+02);
INSERT INTO "journal" VALUES(858,'Q',276,18.0,360.0);
INSERT INTO "journal" VALUES(859,'G',319,1.0,31.94);
INSERT INTO "journal" VALUES(860,'M',724,2.0,5112.0);
INSERT INTO "journal" VALUES(861,'V',325,2.0,68.16);
INSERT INTO "journal" VALUES(862,'S',382,7.0,4.40497916336629259615e+02);
INSERT INTO "journal" VALUES(871,'Q',276,20.0,400.0);
INSERT INTO "journal" VALUES(872,'G',339,1.0,39.48);
INSERT INTO "journal" VALUES(873,'M',640,2.0,2064.0);
INSERT INTO "journal" VALUES(874,'V',242,2.0,2.75200000000000031272e+01);
INSERT INTO "journal" VALUES(883,'Q',276,23.0,460.0);
INSERT INTO "journal" VALUES(884,'G',256,1.0,16.15);
INSERT INTO "journal" VALUES(885,'M',699,3.0,5845.5);
INSERT INTO "journal" VALUES(886,'V',300,3.0,77.94);
INSERT INTO "journal" VALUES(887,'S',382,9.0,5.66293031153246147375e+02);
INSERT INTO "journal" VALUES(888,'S',383,1.0,6.35778788913923307299e+01);
INSERT INTO "journal" VALUES(897,'Q',276,26.0,520.0);
INSERT INTO "journal" VALUES(898,'G',316,1.0,30.91);
INSERT INTO "journal" VALUES(899,'M',724,3.0,7668.0);
INSERT INTO "journal" VALUES(900,'V',325,3.0,102.24);
INSERT INTO "journal" VALUES(901,'S',383,2.0,1.27391419745524558492e+02);
INSERT INTO "journal" VALUES(902,'P',212,6.0,60.0);
INSERT INTO "journal" VALUES(903,'P',276,4.0,80.0);
INSERT INTO "journal" VALUES(904,'P',314,5.0,150.0);
INSERT INTO "journal" VALUES(905,'P',340,1.0,40.0);
INSERT INTO "journal" VALUES(906,'P',361,1.0,50.0);
INSERT INTO "journal" VALUES(907,'P',378,1.0,60.0);
INSERT INTO "journal" VALUES(908,'P',392,1.0,70.0);
INSERT INTO "journal" VALUES(909,'P',404,1.0,80.0);
INSERT INTO "journal" VALUES(910,'G',341,1.0,40.49);
INSERT INTO "journal" VALUES(911,'M',640,3.0,3096.0);
INSERT INTO "journal" VALUES(912,'V',242,3.0,41.28);
INSERT INTO "journal" VALUES(913,'P',212,12.0,120.0);
INSERT INTO "journal" VALUES(914,'P',276,8.0,160.0);
INSERT INTO "journal" VALUES(915,'P',314,10.0,300.0);
INSERT INTO "journal" VALUES(916,'P',340,2.0,80.0);
INSERT INTO "journal" VALUES(917,'P',361,4.0,200.0);
INSERT INTO "journal" VALUES(918,'P',378,2.0,120.0);
INSERT INTO "journal" VALUES(919,'P',392,3.0,210.0);
INSERT INTO "journal" VALUES(920,'P',404,5.0,400.0);
INSERT INTO "journal" VALUES(921,'G',259,2.0,33.25);
INSERT INTO "journal" VALUES(922,'M',699,4.0,7794.0);
INSERT INTO "journal" VALUES(923,'V',300,4.0,1.03919999999999987491e+02);
INSERT INTO "journal" VALUES(924,'P',212,19.0,190.0);
INSERT INTO "journal" VALUES(925,'P',276,13.0,260.0);
INSERT INTO "journal" VALUES(926,'P',314,15.0,450.0);
INSERT INTO "journal" VALUES(927,'P',340,3.0,120.0);
INSERT INTO "journal" VALUES(928,'P',361,5.0,250.0);
INSERT INTO "journal" VALUES(929,'P',378,3.0,180.0);
INSERT INTO "journal" VALUES(930,'P',392,5.0,350.0);
INSERT INTO "journal" VALUES(931,'P',404,6.0,480.0);
INSERT INTO "journal" VALUES(932,'G',319,2.0,6.36200000000000045466e+01);
INSERT INTO "journal" VALUES(933,'M',724,4.0,10224.0);
INSERT INTO "journal" VALUES(934,'V',325,4.0,136.32);
INSERT INTO "journal" VALUES(935,'S',382,10.0,6.29380567393175510909e+02);
INSERT INTO "journal" VALUES(936,'P',212,25.0,250.0);
INSERT INTO "journal" VALUES(937,'P',276,16.0,320.0);
INSERT INTO "journal" VALUES(938,'P',314,20.0,600.0);
INSERT INTO "journal" VALUES(939,'P',340,4.0,160.0);
INSERT INTO "journal" VALUES(940,'P',361,8.0,400.0);
INSERT INTO "journal" VALUES(941,'P',378,4.0,240.0);
INSERT INTO "journal" VALUES(942,'P',392,6.0,420.0);
INSERT INTO "journal" VALUES(943,'P',404,10.0,800.0);
INSERT INTO "journal" VALUES(944,'G',343,1.0,41.16);
INSERT INTO "journal" VALUES(945,'M',640,4.0,4128.0);
INSERT INTO "journal" VALUES(946,'V',242,4.0,5.50400000000000062545e+01);
INSERT INTO "journal" VALUES(947,'S',382,12.0,7.55470142070632846289e+02);
INSERT INTO "journal" VALUES(948,'P',212,31.0,310.0);
INSERT INTO "journal" VALUES(949,'P',276,21.0,420.0);
INSERT INTO "journal" VALUES(950,'P',314,25.0,750.0);
INSERT INTO "journal" VALUES(951,'P',340,5.0,200.0);
INSERT INTO "journal" VALUES(952,'P',361,9.0,450.0);
INSERT INTO "journal" VALUES(953,'P',378,5.0,300.0);
INSERT INTO "journal" VALUES(954,'P',392,8.0,560.0);
INSERT INTO "journal" VALUES(955,'P',404,11.0,880.0);
INSERT INTO "journal" VALUES(956,'G',256,2.0,32.16);
INSERT INTO "journal" VALUES(957,'M',699,5.0,9742.5);
INSERT INTO "journal" VALUES(958,'V',300,5.0,1.29899999999999977257e+02);
INSERT INTO "journal" VALUES(959,'S',382,13.0,8.18293096062181575696e+02);
INSERT INTO "journal" VALUES(960,'P',212,37.0,370.0);
INSERT INTO "journal" VALUES(961,'P',276,24.0,480.0);
INSERT INTO "journal" VALUES(962,'P',314,31.0,930.0);
INSERT INTO "journal" VALUES(963,'P',340,6.0,240.0);
INSERT INTO "journal" VALUES(964,'P',361,12.0,600.0);
INSERT INTO "journal" VALUES(965,'P',378,6.0,360.0);
INSERT INTO "journal" VALUES(966,'P',392,9.0,630.0);
INSERT INTO "journal" VALUES(967,'P',404,15.0,1200.0);
INSERT INTO "journal" VALUES(968,'G',316,2.0,61.56);
INSERT INTO "journal" VALUES(969,'M',724,5.0,12780.0);
INSERT INTO "journal" VALUES(970,'V',325,5.0,1.70399999999999977266e+02);
INSERT INTO "journal" VALUES(971,'S',382,14.0,8.81105001583201783398e+02);
INSERT INTO "journal" VALUES(972,'S',383,3.0,1.90801338317335023473e+02);
INSERT INTO "journal" VALUES(973,'P',212,43.0,430.0);
INSERT INTO "journal" VALUES(974,'P',276,29.0,580.0);
INSERT INTO "journal" VALUES(975,'P',314,36.0,1080.0);
INSERT INTO "journal" VALUES(976,'P',340,7.0,280.0);
INSERT INTO "journal" VALUES(977,'P',361,13.0,650.0);
INSERT INTO "journal" VALUES(978,'P',378,7.0,420.0);
INSERT INTO "journal" VALUES(979,'P',392,11.0,770.0);
INSERT INTO "journal" VALUES(980,'P',404,16.0,1280.0);
INSERT INTO "journal" VALUES(981,'G',340,2.0,7.99600000000000079572e+01);
INSERT INTO "journal" VALUES(982,'M',640,5.0,5160.0);
INSERT INTO "journal" VALUES(983,'V',242,5.0,6.88000000000000113678e+01);
INSERT INTO "journal" VALUES(984,'S',382,15.0,9.43878463791481863136e+02);
INSERT INTO "journal" VALUES(985,'P',212,50.0,500.0);
INSERT INTO "journal" VALUES(986,'P',276,32.0,640.0);
INSERT INTO "journal" VALUES(987,'P',314,41.0,1230.0);
INSERT INTO "journal" VALUES(988,'P',340,8.0,320.0);
INSERT INTO "journal" VALUES(989,'P',361,16.0,800.0);
INSERT INTO "journal" VALUES(990,'P',378,9.0,540.0);
INSERT INTO "journal" VALUES(991,'P',392,12.0,840.0);
INSERT INTO "journal" VALUES(992,'P',404,20.0,1600.0);
INSERT INTO "journal" VALUES(993,'G',258,1.0,16.42);
INSERT INTO "journal" VALUES(994,'M',699,6.0,11691.0);
INSERT INTO "journal" VALUES(995,'V',300,6.0,1.55879999999999967032e+02);
INSERT INTO "journal" VALUES(996,'S',382,16.0,1.00669036931250207092e+03);
INSERT INTO "journal" VALUES(997,'P',212,56.0,560.0);
INSERT INTO "journal" VALUES(998,'P',276,37.0,740.0);
INSERT INTO "journal" VALUES(999,'P',314,46.0,1380.0);
INSERT INTO "journal" VALUES(1000,'P',340,10.0,400.0);
INSERT INTO "journal" VALUES(1001,'P',361,17.0,850.0);
INSERT INTO "journal" VALUES(1002,'P',392,14.0,980.0);
INSERT INTO "journal" VALUES(1003,'P',404,21.0,1680.0);
INSERT INTO "journal" VALUES(1004,'G',318,1.0,31.43);
INSERT INTO "journal" VALUES(1005,'M',724,6.0,15336.0);
INSERT INTO "journal" VALUES(1006,'V',325,6.0,2.04479999999999961356e+02);
INSERT INTO "journal" VALUES(1007,'P',212,62.0,620.0);
INSERT INTO "journal" VALUES(1008,'P',276,40.0,800.0);
INSERT INTO "journal" VALUES(1009,'P',314,51.0,1530.0);
INSERT INTO "journal" VALUES(1010,'P',361,20.0,1000.0);
INSERT INTO "journal" VALUES(1011,'P',378,11.0,660.0);
INSERT INTO "journal" VALUES(1012,'P',392,16.0,1120.0);
INSERT INTO "journal" VALUES(1013,'P',404,25.0,2000.0);
INSERT INTO "journal" VALUES(1014,'G',343,2.0,82.32);
INSERT INTO "journal" VALUES(1015,'M',640,6.0,6192.0);
INSERT INTO "journal" VALUES(1016,'V',242,6.0,8.25600000000000164811e+01);
INSERT INTO "journal" VALUES(1017,'S',382,17.0,1.06956557989542898215e+03);
INSERT INTO "journal" VALUES(1018,'P',212,68.0,680.0);
INSERT INTO "journal" VALUES(1019,'P',276,46.0,920.0);
INSERT INTO "journal" VALUES(1020,'P',314,56.0,1680.0);
INSERT INTO "journal" VALUES(1021,'P',340,12.0,480.0);
INSERT INTO "journal" VALUES(1022,'P',361,21.0,1050.0);
INSERT INTO "journal" VALUES(1023,'P',392,17.0,1190.0);
INSERT INTO "journal" VALUES(1024,'P',404,27.0,2160.0);
INSERT INTO "journal" VALUES(1025,'G',260,1.0,16.83);
INSERT INTO "journal" VALUES(1026,'M',699,7.0,13639.5);
INSERT INTO "journal" VALUES(1027,'V',300,7.0,1.818599999999999568e+02);
INSERT INTO "journal" VALUES(1028,'S',381,1.0,62.5633135608457);
INSERT INTO "journal" VALUES(1029,'P',212,75.0,750.0);
INSERT INTO "journal" VALUES(1030,'P',276,48.0,960.0);
INSERT INTO "journal" VALUES(1031,'P',314,61.0,1830.0);
INSERT INTO "journal" VALUES(1032,'P',361,24.0,1200.0);
INSERT INTO "journal" VALUES(1033,'P',378,13.0,780.0);
INSERT INTO "journal" VALUES(1034,'P',392,19.0,1330.0);
INSERT INTO "journal" VALUES(1035,'P',404,30.0,2400.0);
INSERT INTO "journal" VALUES(1036,'G',315,2.0,60.78);
INSERT INTO "journal" VALUES(1037,'M',724,7.0,17892.0);
INSERT INTO "journal" VALUES(1038,'V',325,7.0,2.38559999999999945425e+02);
INSERT INTO "journal" VALUES(1039,'S',382,18.0,1.13244079047835680281e+03);
INSERT INTO "journal" VALUES(1040,'S',384,2.0,1.28757350320098936432e+02);
INSERT INTO "journal" VALUES(1041,'P',212,80.0,800.0);
INSERT INTO "journal" VALUES(1042,'P',276,54.0,1080.0);
INSERT INTO "journal" VALUES(1043,'P',314,67.0,2010.0);
INSERT INTO "journal" VALUES(1044,'P',340,14.0,560.0);
INSERT INTO "journal" VALUES(1045,'P',361,25.0,1250.0);
INSERT INTO "journal" VALUES(1046,'P',392,20.0,1400.0);
INSERT INTO "journal" VALUES(1047,'P',404,32.0,2560.0);
INSERT INTO "journal" VALUES(1048,'G',340,3.0,1.19770000000000010231e+02);
INSERT INTO "journal" VALUES(1049,'M',640,7.0,7224.0);
INSERT INTO "journal" VALUES(1050,'V',242,7.0,9.63200000000000215987e+01);
INSERT INTO "journal" VALUES(1051,'S',382,19.0,1.19515260341415864782e+03);
INSERT INTO "journal" VALUES(1052,'P',212,87.0,870.0);
INSERT INTO "journal" VALUES(1053,'P',276,56.0,1120.0);
INSERT INTO "journal" VALUES(1054,'P',314,72.0,2160.0);
INSERT INTO "journal" VALUES(1055,'P',361,28.0,1400.0);
INSERT INTO "journal" VALUES(1056,'P',378,15.0,900.0);
INSERT INTO "journal" VALUES(1057,'P',392,22.0,1540.0);
INSERT INTO "journal" VALUES(1058,'P',404,35.0,2800.0);
INSERT INTO "journal" VALUES(1059,'G',257,2.0,32.56);
INSERT INTO "journal" VALUES(1060,'M',699,8.0,15588.0);
INSERT INTO "journal" VALUES(1061,'V',300,8.0,2.07839999999999946577e+02);
INSERT INTO "journal" VALUES(1062,'S',382,20.0,1.2579645089351788556e+03);
INSERT INTO "journal" VALUES(1063,'P',212,92.0,920.0);
INSERT INTO "journal" VALUES(1064,'P',276,62.0,1240.0);
INSERT INTO "journal" VALUES(1065,'P',314,77.0,2310.0);
INSERT INTO "journal" VALUES(1066,'P',340,16.0,640.0);
INSERT INTO "journal" VALUES(1067,'P',361,29.0,1450.0);
INSERT INTO "journal" VALUES(1068,'P',392,23.0,1610.0);
INSERT INTO "journal" VALUES(1069,'P',404,37.0,2960.0);
INSERT INTO "journal" VALUES(1070,'G',317,2.0,62.34);
INSERT INTO "journal" VALUES(1071,'M',724,8.0,20448.0);
INSERT INTO "journal" VALUES(1072,'V',325,8.0,2.72639999999999929516e+02);
INSERT INTO "journal" VALUES(1073,'P',212,100.0,1000.0);
INSERT INTO "journal" VALUES(1074,'P',276,64.0,1280.0);
INSERT INTO "journal" VALUES(1075,'P',314,82.0,2460.0);
INSERT INTO "journal" VALUES(1076,'P',361,32.0,1600.0);
INSERT INTO "journal" VALUES(1077,'P',378,17.0,1020.0);
INSERT INTO "journal" VALUES(1078,'P',392,25.0,1750.0);
INSERT INTO "journal" VALUES(1079,'P',404,40.0,3200.0);
INSERT INTO "journal" VALUES(1080,'G',342,2.0,81.66);
INSERT INTO "journal" VALUES(1081,'M',640,8.0,8256.0);
INSERT INTO "journal" VALUES(1082,'V',242,8.0,1.1008000000000002672e+02);
INSERT INTO "journal" VALUES(1083,'S',382,21.0,1.32083971951810576683e+03);
INSERT INTO "journal" VALUES(1084,'P',212,104.0,1040.0);
INSERT INTO "journal" VALUES(1085,'P',276,71.0,1420.0);
INSERT INTO "journal" VALUES(1086,'P',314,87.0,2610.0);
INSERT INTO "journal" VALUES(1087,'P',340,18.0,720.0);
INSERT INTO "journal" VALUES(1088,'P',361,34.0,1700.0);
INSERT INTO "journal" VALUES(1089,'P',392,26.0,1820.0);
INSERT INTO "journal" VALUES(1090,'P',404,42.0,3360.0);
INSERT INTO "journal" VALUES(1091,'G',259,3.0,49.94);
INSERT INTO "journal" VALUES(1092,'M',699,9.0,17536.5);
INSERT INTO "journal" VALUES(1093,'V',300,9.0,2.33819999999999936332e+02);
INSERT INTO "journal" VALUES(1094,'S',382,22.0,1.38399077855072937383e+03);
INSERT INTO "journal" VALUES(1095,'P',212,112.0,1120.0);
INSERT INTO "journal" VALUES(1096,'P',276,73.0,1460.0);
INSERT INTO "journal" VALUES(1097,'P',314,92.0,2760.0);
INSERT INTO "journal" VALUES(1098,'P',361,36.0,1800.0);
INSERT INTO "journal" VALUES(1099,'P',378,19.0,1140.0);
INSERT INTO "journal" VALUES(1100,'P',392,28.0,1960.0);
INSERT INTO "journal" VALUES(1101,'P',404,46.0,3680.0);
INSERT INTO "journal" VALUES(1102,'G',319,3.0,95.56);
INSERT INTO "journal" VALUES(1103,'M',724,9.0,23004.0);
INSERT INTO "journal" VALUES(1104,'V',325,9.0,3.06719999999999913607e+02);
INSERT INTO "journal" VALUES(1105,'S',382,24.0,1.50978589734980255345e+03);
INSERT INTO "journal" VALUES(1106,'P',212,116.0,1160.0);
INSERT INTO "journal" VALUES(1107,'P',276,79.0,1580.0);
INSERT INTO "journal" VALUES(1108,'P',314,98.0,2940.0);
INSERT INTO "journal" VALUES(1109,'P',340,20.0,800.0);
INSERT INTO "journal" VALUES(1110,'P',361,38.0,1900.0);
INSERT INTO "journal" VALUES(1111,'P',392,29.0,2030.0);
INSERT INTO "journal" VALUES(1112,'P',404,47.0,3760.0);
INSERT INTO "journal" VALUES(1113,'G',339,2.0,78.96);
INSERT INTO "journal" VALUES(1114,'M',640,9.0,9288.0);
INSERT INTO "journal" VALUES(1115,'V',242,9.0,1.23840000000000031836e+02);
INSERT INTO "journal" VALUES(1116,'S',383,4.0,2.54610372007660942014e+02);
INSERT INTO "journal" VALUES(1117,'S',508,1.0,2.45965554165552589436e+02);
INSERT INTO "journal" VALUES(1118,'S',509,1.0,2.48395597725177822204e+02);
INSERT INTO "journal" VALUES(1119,'P',212,124.0,1240.0);
INSERT INTO "journal" VALUES(1120,'P',276,81.0,1620.0);
INSERT INTO "journal" VALUES(1121,'P',314,102.0,3060.0);
INSERT INTO "journal" VALUES(1122,'P',361,40.0,2000.0);
INSERT INTO "journal" VALUES(1123,'P',378,21.0,1260.0);
INSERT INTO "journal" VALUES(1124,'P',392,31.0,2170.0);
INSERT INTO "journal" VALUES(1125,'P',404,51.0,4080.0);
INSERT INTO "journal" VALUES(1126,'G',256,3.0,4.83099999999999951683e+01);
INSERT INTO "journal" VALUES(1127,'M',699,10.0,19485.0);
INSERT INTO "journal" VALUES(1128,'V',300,10.0,2.59799999999999954515e+02);
INSERT INTO "journal" VALUES(1129,'M',724,10.0,25560.0);
INSERT INTO "journal" VALUES(1130,'V',325,10.0,3.40799999999999897676e+02);
CREATE TABLE latest (
    source TEXT PRIMARY KEY,
    state BLOB,                      -- newer than the checkpoint, which is its zlib dictionary
    half_cycles TEXT NOT NULL        -- JSON: the ranges of the residue
);
INSERT INTO "latest" VALUES('W',NULL,'[50.0,50.0,44.0]');
INSERT INTO "latest" VALUES('S',X'78BB05096A02ED9ADD6EDB300C855F2811C41F49D4B30CBB29D0DD0ED82EF7F23B94135B766CC0CB82AEC0541481EB4816491DCA62F5FD1AB5CFA87DDAFE8CD69BB7DDDA076FE1C3DA470E6A1F4AAB7AE9B9DAC757828FAF7DA6BDF82A46B9EFD55C777B9AEFEC1FDAEFAEE47E415D9DB25CD2FDEBD6F34ACB27EF749C6A9D65245EBEEAFE96A5E91363EC19373B313F9997A653DFF9517D4176ED9E3B99D50D4E53CDB516C36DCE7D8BD96AC39FBE8F7F7BFFF6FDC7FBE1B2D7B2E396A39FBA54956EFAB0A3542F20289A1A7194C312D557557F857E5899FAA5558308E33BCA93CB9CF54BB67C5D15B2B7D26E9D4C5369BBA3823939AE9D1A47EE3C913BB7BB4731BEF66D160F693BF8E2CC95CE9AD909F9C4543E0CD1B5ECBEEA26E0D09BA7A33114371437143714371437143714371437143714371437143714371437143714F77F2B8E636BD8FEC748B5DD992C7DB5EAA68178B2AB9D02F1D4ADBC5E79AB51A4BB7EBDF8CE203C24F534C2B33987F94C08CFC6B43F46782CFE05C2231C94B8642DC5A0537D25C1F3F06C3F458E44DE352629A9CA9AE961B52035A5766A0DAF8DF7A01E0E56B3A999667508C14FFEA1F64C39E742084E431C4AA84E91E0919538D57A49A1A21B1575E6C40FD737488F858871D501207162E6B292B23579C2BA286C4E6F58B22A48F0809931CEC96F55AE174EC1A9203F7FC8294A2DF94214C4A246CC94297EB3F32F8E43381BE4228E92146E70091C8DBC5DB2AC9CA7737785B36C55C544B9B98B5023F6904D757A28378207CF2675762957539AEE692C94AA55041A0DF33FA07A36DCC044B7C81AD889DCCEFF1D828069D9F1276BE4C31A90B05D702085948CDD451F1606218C359412A30F0089169BE013E75D9041E2D0446A38CD1AD8919E8498918F2B85288818B108616A620B597A803ECA06FA90D6734D7D1CF9F4C07CD886F990FD89A30DDB5266E6A3635B72C0FA829E05CEC273A4E7919FD590778E6E903AA1C467FDDC301FFA3CF371569F2CC11FEF51CD91D44EAB137E37EC0F4B907A9CF4519F7CA968854C86210C2F1A9004DB08898449A3A8A417BCCF9D9D610CC488F4E45F14077B1068D82D18CEB09645ACCD58325C68AE4CAA01E2AE8843614CAB2F8983E6715A64E73534B33D3BA7A527699F7B4FA8F7FEF311F0CF6F7BBEB687','[74.93361,268.4189,264.4247]');
INSERT INTO "latest" VALUES('T',X'78BBD1330B1BEDD5310EC3200C05D003558A6C88093E4B95A512592BB5632FDF3A381190302543A530B02006C0F67F9F8647C363190DC41D188AF141B4FDE68CE2D177B48307229933F080948F7B9CE5C1A417D63D9B6C8EC79C897198FD509631F3C3E53E24A97E9D359665D46A397051D0B764E4234CCF57A846D6DCD53A5BFF0CBAB4B52CDB01381A3CA0FDC1EED9859B61AE00CFAA3B19DF903F0FF932A26AC873FE816BA5D1C31599FF0256C76B65','[]');
INSERT INTO "latest" VALUES('P',X'78BB03E57B08E557DB4EC3300CFD214071D2B4CDB7205E90C62B123C4EFC3B6D1C5FE2A4652A689AD843BBAEB51327F1393E3EFF95C6F077A631864A63647201E76B72E9498EBEE56D28104C5DB3CAB52428024D4945FEB5AB59003A7AC4103240181A9BA25920F4350B40F4DAE7A866715AB53CE3F2A6EA60CABBA05EBEFC4EDE9CCD7E2E7B54D5ADBCF4359E4CDDC04CCF5A82F83F320B813CD247C5F23C4CED2435A914116135F51FEB873B307E2F287AB8A07C69929591301EB6C7825A9F7E39E4D18DA8F73ED772FD7A7A7BFF386D5267065001F92DCB4FC443B93F458871958F7372619C61919F61EECA4F92A0B064F1F213B0665D537212D2AB8150841ED03346C774802249A97294520794BF9AEAD28C23A7C65266DF8DED3E410C03A6AEA304FE57CD872D745BCD47AAA1C4B05F9179B8FDF08914D5D2E50FCE762079CB73A7913F3EA0B91FF37D72B62799B53C6B7A921EB57822154A7C01C2DEB468A1FC241BCD30D15C68D4F7DC48588B5DC6E6A3CA5E2F16CC152D501567A835078EC15E0A090238EBE97AF381FBB9B92887CFED05316D9ADA3C938663B2DD06BB89B8BB46F3F10D3CC84ED0','[70.0,80.0,330.0,30.0,10.0]');
INSERT INTO "latest" VALUES('Q',X'78BBDFCB144EED564B0EC220103D90C13050A03D8B71635277A6495D1AEF2E034C81B6C4D8AAE9A28B7EC27CF8CDBCF71E3BD36C9A696C37F4DD2D163270911572EC4D6F4EAD3CA2FE1B370B2781B49E7FA3358019CA1AB52D80AC263E81D6F43CAD012891862CA5359E12DBC98388C9CE3E8CC964F0BC8E013D0E674794819BDB39AE07B7AE02C00C748383F81548554023FE4F041B0631E720428A3CC2BD18A577DE40718A4CDEE9A3BCD395D06A875915B9B9284AC192C958CCE7D631CC679FF3F8A6C3856AAE3DFDDF11BF2FEDB5EBDB2286BACA0FCDBE653542B7A18F95A98D6EA416467210A63DA8BA2845F0A9B441F8959E9876F9B1567E8CE1B8243F9AFC0013F9F11BFD11BBE64BFA0319A328416CFD2F57202F07BD9039','[20.0]');
INSERT INTO "latest" VALUES('G',X'78BB8A2B1BAFED5ADB6EC2300CFDA110C5B173F1B74CBC4C62D21EA649E3713F3F3B0D8CD2B269456CD5F043C03A75210D093EF6F1BBD53BACDED1B33780995AC65986078034F1E9F58E0D31FB3A53F20048F1F4A6C5258F51D1E361D8F3259E4EBA6378026E5DF71C6554DD93F124AFDD5E574719F2FBD17A8E92E6B64CFB23D93E9CF29FDBE0A3C6F00A12C353116A9E514939578DE15C5C2471C4A0911C934787C5D7E2903DA2238159ED22AF12E7C9C5AC743E06F9E9840808C90F3E55C98851404FA8DF4C574DD76CB3CD36DB6CB3CD36FB8FEDED3901ED3C338756147D79DEEF558378DC3DBDBEED2ED6631B27EF99C1BA05B47078F890912203969203A45ADCE7B5E94809B8CABBD0C8F015C545E63A43715B2EC06E48098E2BDED3D061BD17AFB58978CB44BCF31FEB9288C7E3053C6E342872FB62198FC05357F136612A1F4D643DF16FD2C258D51314F257BA1EB4DDAB3B9765441CB67E43E714B5EB2EB65335A3B5CD0DF3BBBDDF7FD4EA882AF3375A1D5CF81B37DC70C36F8D27AD9201F85C5BC31138CC9EA343F45455322FE8B28F70F639EB7C16C30DBF671C3D24ED75690757E2AE96D5B5D705A2F6BAE4D5CDD770C3EF109FF4B9A8579C19861B6EF86FE2D11792084AA0C597AC1A3345D59B850B63F555E566A82A32A3FA4AA05DC3A40D37DCF0B9C31C581B45B3368A62EB1495D30C595932FB448EF4A0AF69C6861B7EA7F8B22E51779B3EBA6F3B4F3F004F21ECD7','[41.5,41.5]');
INSERT INTO "latest" VALUES('M',X'78BB9AE7BB12AB1E4D5C14242E43436313621297A519F6C4656C406AEA323447B5109CBE8C4C4DCDF0A62FA8028CF40511A771120300ACFCBC6C','[2556.0,2556.0]');
INSERT INTO "latest" VALUES('V',X'78BB4488B33EEDD2510A80300806E00B45F8CF7F9B3B4C27E9F2AD15341944D16BAF2A2AFAAD3FA58112A07C42A9F4EFEB28A9BCB584EC07364DCA59EC06D0911FCCB4B05383028281959B26801ED1DE4B6264BD8825B29648C8D3798860D75ECB476A1B3064B948','[34.08,34.08]');
INSERT INTO "latest" VALUES('V for G',X'78BB9BABCB9AEDD2310E80300C43D10B2114A76E0887E1245C9EB40C908101556CEC96A52FBDFDB7F985CD622336EDAD4DFAFDE7B459388B3F70CCE8FA3239C30A82CAB018256066D7344BADAC14373226A2CBD49300F5AB7C1BC47900EFCBCAC3','[]');
INSERT INTO "latest" VALUES('wim',X'78BBEB31D187ED586D6FDA3010FE2F7C8EA29CDFDDBF322184A8215119A912B449ABF8EF3BBF2439A829745BD76980E410629BF8ECBBE79E7B5E26409E21C0FADDF0B7CBD50A17E25F62CDA108C73581E38B0FE7076131AC99FFF6463D35CFCF2E62738B68F4CDD50D3AA09F5EC427DEE86DB3A9F7F1D9A66B114ABF367D70F0F8EC7BEDDC161DD22D3CD62FB66EB7D9A7AEBE6EBB3DFD579210E26B670F9C1FFE484E09DB06C00CC1B429C5647B63D28112B89624EFA403908C8E4DDE8AABCDA4A238C39213AB4E32133F494DFC426EAADEFD79239B85839FD00C7408C6C50E6FC1C6C5FADFED7A31469FE17CB2A47388AB011B9E76C3E94CCF5CD7B55DE809C199A26A1A592FD1C0AE5907BF0CC87D882E4856A4C88A587E45DA880F5CD1F9849FCB95B3A35805E082761E25066949BE26D42044D33FCB0D0084A2DC40076E0012AFB6A217A40ABC5485F2DD25F76D1E0EF7156D800AAE200EF80A462DC81287D3417F9D38E44F9D60FE97DC882CC1CAEC94B5B851E788C8EFFF35EE3AFAF9E3ACC8412241B0F931E7B9ECE9BF4A81123AADDC0E694B42C14D0ADDBAF198EFE714F7F6FF35C8B4CF5ED3BD7D489B17238809CCF648217B9F7D2BCF5A02B90DF7EDBE460A394041AA802257B8E3C3EDB53B3EDC4CA3F820DF830F6F282823C3C14BE22C3720A8181815151025974A316D0DD67992137985955259B05622FF13427121336A0BD3C64A03A5E02085AE2AC8682FA0841596975A0A65A5B5469E976212D5EBB7CB55547BF1A4BD7280F588231688C9025D322E6D2544C53858C52431014A66AC36C04049AD18182F2F34FD62DDB53FDC6E24FBA7A51C725CCA6163F763E4F857695243911EFABAA677E916DF37CCF015665F676BDE8BC657C4782C86356E8051CA48A5C5B1F1DA0A301CAB21850E2EF895C6ABCF303EAFC1794F7D5D621C6B3444933BABF0BC5BA54B7A0D57E70AB84BA21D54520EF332EA1DD6491808A4101FD5BBC106A22D793DEF272FC20560','[]');
CREATE TABLE limit_states (          -- each day's result, as it was reported then
    name TEXT NOT NULL,
    day TEXT NOT NULL,
    definition TEXT NOT NULL,        -- a digest of its configuration
    inputs TEXT NOT NULL,            -- and of the data that entered it
    result TEXT NOT NULL,            -- JSON, as in the status
    PRIMARY KEY (name, day)
);
INSERT INTO "limit_states" VALUES('bar','2026-03-01','a35377bb22111d4d','4917e81dc9d754eb','{"method": "auto", "beta": 2.0, "pf": 0.02275013194817922, "beta_error": 0.007092636146727186, "beta_at_least": null, "beta_at_most": null, "importance": {"strength": 0.3599999998635758, "load": 0.6400000001364243}, "converged": true, "target_beta": 3.8, "reference_years": 1.0, "provisional": false, "time": "2026-03-01T20:50:00.000Z", "variables": {}, "notes": []}');
INSERT INTO "limit_states" VALUES('yield','2026-03-01','275f9f3659534fc1','ae4488f2ca38b85c','{"method": "form", "beta": 6.781032073322914, "pf": 5.966019064865219e-12, "beta_error": 0.0732556084201267, "beta_at_least": null, "beta_at_most": null, "importance": {"strength": 0.7117741568326444, "live": 0.2882258431673556}, "converged": true, "target_beta": 3.8, "reference_years": 1.0, "provisional": true, "time": "2026-03-01T20:50:00.000Z", "variables": {"live": {"dist": "gumbel", "mean": 58.30400164609497, "sd": 4.202239646283062, "observed_days": 11.000000000000002, "largest": 50.0}}, "notes": ["live rests on 11 days, so a season may be missing.", "The latest data of W is missing or in doubt."]}');
CREATE TABLE logs (                  -- what has been replayed into this database
    source TEXT NOT NULL,
    first_ns INTEGER NOT NULL,       -- nanoseconds since 1970
    last_ns INTEGER NOT NULL,
    rows INTEGER NOT NULL,
    checksum INTEGER NOT NULL,       -- of the first so many rows
    file TEXT NOT NULL,
    PRIMARY KEY (source, first_ns, last_ns)
);
INSERT INTO "logs" VALUES('W',1771447800000000000,1772398200000000000,133,1792072349,'early.csv');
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
INSERT INTO "periods" VALUES(1,'W','hour','2026-02-18T20:00:00.000Z',1,1,7200.0,0.0,0,0,0.0,X'0000000000000000',0.0,0.0);
INSERT INTO "periods" VALUES(2,'W','day','2026-02-18T00:00:00.000Z',1,2,14400.0,0.0,0,0,0.0,X'00000000000000000000000000804740',47.0,0.0);
INSERT INTO "periods" VALUES(3,'W','month','2026-02-01T00:00:00.000Z',1,122,878400.0,0.0,0,0,50.0,X'0000000000000000000000000000494000000000000000000000000000004440',50.0,-47.0);
INSERT INTO "periods" VALUES(4,'W','hour','2026-02-18T22:00:00.000Z',1,1,7200.0,0.0,0,0,0.0,X'00000000000000000000000000804740',47.0,0.0);
INSERT INTO "periods" VALUES(5,'W','hour','2026-02-19T00:00:00.000Z',1,1,7200.0,0.0,0,0,0.0,X'000000000000000000000000008047400000000000000000',0.0,0.0);
INSERT INTO "periods" VALUES(6,'W','day','2026-02-19T00:00:00.000Z',1,12,86400.0,0.0,0,0,48.0,X'0000000000000000000000000000494000000000000000000000000000804540',50.0,-47.0);
INSERT INTO "periods" VALUES(7,'W','hour','2026-02-19T02:00:00.000Z',1,1,7200.0,0.0,0,0,47.0,X'00000000000000000000000000004940',50.0,0.0);
INSERT INTO "periods" VALUES(8,'W','hour','2026-02-19T04:00:00.000Z',1,1,7200.0,0.0,0,0,0.0,X'000000000000000000000000000049400000000000000000',0.0,-47.0);
INSERT INTO "periods" VALUES(9,'W','hour','2026-02-19T06:00:00.000Z',1,1,7200.0,0.0,0,0,0.0,X'0000000000000000000000000000494000000000000000000000000000004540',42.0,0.0);
INSERT INTO "periods" VALUES(10,'W','hour','2026-02-19T08:00:00.000Z',1,1,7200.0,0.0,0,0,42.0,X'000000000000000000000000000049400000000000000000',0.0,-42.0);
INSERT INTO "periods" VALUES(11,'W','hour','2026-02-19T10:00:00.000Z',1,1,7200.0,0.0,0,0,0.0,X'0000000000000000000000000000494000000000000000000000000000804640',45.0,0.0);
INSERT INTO "periods" VALUES(12,'W','hour','2026-02-19T12:00:00.000Z',1,1,7200.0,0.0,0,0,45.0,X'000000000000000000000000000049400000000000000000',0.0,-42.0);
INSERT INTO "periods" VALUES(13,'W','hour','2026-02-19T14:00:00.000Z',1,1,7200.0,0.0,0,0,0.0,X'0000000000000000000000000000494000000000000000000000000000004840',48.0,0.0);
INSERT INTO "periods" VALUES(14,'W','hour','2026-02-19T16:00:00.000Z',1,1,7200.0,0.0,0,0,48.0,X'000000000000000000000000000049400000000000000000',0.0,-45.0);
INSERT INTO "periods" VALUES(15,'W','hour','2026-02-19T18:00:00.000Z',1,1,7200.0,0.0,0,0,0.0,X'0000000000000000000000000000494000000000000000000000000000004440',40.0,0.0);
INSERT INTO "periods" VALUES(16,'W','hour','2026-02-19T20:00:00.000Z',1,1,7200.0,0.0,0,0,40.0,X'000000000000000000000000000049400000000000000000',0.0,-40.0);
INSERT INTO "periods" VALUES(17,'W','hour','2026-02-19T22:00:00.000Z',1,1,7200.0,0.0,0,0,0.0,X'0000000000000000000000000000494000000000000000000000000000804540',43.0,0.0);
INSERT INTO "periods" VALUES(18,'W','hour','2026-02-20T00:00:00.000Z',1,1,7200.0,0.0,0,0,43.0,X'000000000000000000000000000049400000000000000000',0.0,-40.0);
INSERT INTO "periods" VALUES(19,'W','day','2026-02-20T00:00:00.000Z',1,12,86400.0,0.0,0,0,50.0,X'00000000000000000000000000004940',50.0,-46.0);
INSERT INTO "periods" VALUES(20,'W','hour','2026-02-20T02:00:00.000Z',1,1,7200.0,0.0,0,0,0.0,X'0000000000000000000000000000494000000000000000000000000000004740',46.0,0.0);
INSERT INTO "periods" VALUES(21,'W','hour','2026-02-20T04:00:00.000Z',1,1,7200.0,0.0,0,0,46.0,X'000000000000000000000000000049400000000000000000',0.0,-43.0);
INSERT INTO "periods" VALUES(22,'W','hour','2026-02-20T06:00:00.000Z',1,1,7200.0,0.0,0,0,0.0,X'0000000000000000000000000000494000000000000000000000000000804840',49.0,0.0);
INSERT INTO "periods" VALUES(23,'W','hour','2026-02-20T08:00:00.000Z',1,1,7200.0,0.0,0,0,49.0,X'000000000000000000000000000049400000000000000000',0.0,-46.0);
INSERT INTO "periods" VALUES(24,'W','hour','2026-02-20T10:00:00.000Z',1,1,7200.0,0.0,0,0,0.0,X'0000000000000000000000000000494000000000000000000000000000804440',41.0,0.0);
INSERT INTO "periods" VALUES(25,'W','hour','2026-02-20T12:00:00.000Z',1,1,7200.0,0.0,0,0,41.0,X'000000000000000000000000000049400000000000000000',0.0,-41.0);
INSERT INTO "periods" VALUES(26,'W','hour','2026-02-20T14:00:00.000Z',1,1,7200.0,0.0,0,0,0.0,X'0000000000000000000000000000494000000000000000000000000000004640',44.0,0.0);
INSERT INTO "periods" VALUES(27,'W','hour','2026-02-20T16:00:00.000Z',1,1,7200.0,0.0,0,0,44.0,X'000000000000000000000000000049400000000000000000',0.0,-41.0);
INSERT INTO "periods" VALUES(28,'W','hour','2026-02-20T18:00:00.000Z',1,1,7200.0,0.0,0,0,0.0,X'0000000000000000000000000000494000000000000000000000000000804740',47.0,0.0);
INSERT INTO "periods" VALUES(29,'W','hour','2026-02-20T20:00:00.000Z',1,1,7200.0,0.0,0,0,47.0,X'000000000000000000000000000049400000000000000000',0.0,-44.0);
INSERT INTO "periods" VALUES(30,'W','hour','2026-02-20T22:00:00.000Z',1,1,7200.0,0.0,0,0,50.0,X'00000000000000000000000000004940',50.0,0.0);
INSERT INTO "periods" VALUES(31,'W','hour','2026-02-21T00:00:00.000Z',1,1,7200.0,0.0,0,0,0.0,X'000000000000000000000000000049400000000000000000',0.0,-47.0);
INSERT INTO "periods" VALUES(32,'W','day','2026-02-21T00:00:00.000Z',1,12,86400.0,0.0,0,0,48.0,X'0000000000000000000000000000494000000000000000000000000000004740',48.0,-47.0);
INSERT INTO "periods" VALUES(33,'W','hour','2026-02-21T02:00:00.000Z',1,1,7200.0,0.0,0,0,0.0,X'0000000000000000000000000000494000000000000000000000000000004540',42.0,0.0);
INSERT INTO "periods" VALUES(34,'W','hour','2026-02-21T04:00:00.000Z',1,1,7200.0,0.0,0,0,42.0,X'000000000000000000000000000049400000000000000000',0.0,-42.0);
INSERT INTO "periods" VALUES(35,'W','hour','2026-02-21T06:00:00.000Z',1,1,7200.0,0.0,0,0,0.0,X'0000000000000000000000000000494000000000000000000000000000804640',45.0,0.0);
INSERT INTO "periods" VALUES(36,'W','hour','2026-02-21T08:00:00.000Z',1,1,7200.0,0.0,0,0,45.0,X'000000000000000000000000000049400000000000000000',0.0,-42.0);
INSERT INTO "periods" VALUES(37,'W','hour','2026-02-21T10:00:00.000Z',1,1,7200.0,0.0,0,0,0.0,X'0000000000000000000000000000494000000000000000000000000000004840',48.0,0.0);
INSERT INTO "periods" VALUES(38,'W','hour','2026-02-21T12:00:00.000Z',1,1,7200.0,0.0,0,0,48.0,X'000000000000000000000000000049400000000000000000',0.0,-45.0);
INSERT INTO "periods" VALUES(39,'W','hour','2026-02-21T14:00:00.000Z',1,1,7200.0,0.0,0,0,0.0,X'0000000000000000000000000000494000000000000000000000000000004440',40.0,0.0);
INSERT INTO "periods" VALUES(40,'W','hour','2026-02-21T16:00:00.000Z',1,1,7200.0,0.0,0,0,40.0,X'000000000000000000000000000049400000000000000000',0.0,-40.0);
INSERT INTO "periods" VALUES(41,'W','hour','2026-02-21T18:00:00.000Z',1,1,7200.0,0.0,0,0,0.0,X'0000000000000000000000000000494000000000000000000000000000804540',43.0,0.0);
INSERT INTO "periods" VALUES(42,'W','hour','2026-02-21T20:00:00.000Z',1,1,7200.0,0.0,0,0,43.0,X'000000000000000000000000000049400000000000000000',0.0,-40.0);
INSERT INTO "periods" VALUES(43,'W','hour','2026-02-21T22:00:00.000Z',1,1,7200.0,0.0,0,0,0.0,X'0000000000000000000000000000494000000000000000000000000000004740',46.0,0.0);
INSERT INTO "periods" VALUES(44,'W','hour','2026-02-22T00:00:00.000Z',1,1,7200.0,0.0,0,0,46.0,X'000000000000000000000000000049400000000000000000',0.0,-43.0);
INSERT INTO "periods" VALUES(45,'W','day','2026-02-22T00:00:00.000Z',1,12,86400.0,0.0,0,0,50.0,X'0000000000000000000000000000494000000000000000000000000000004540',50.0,-47.0);
INSERT INTO "periods" VALUES(46,'W','hour','2026-02-22T02:00:00.000Z',1,1,7200.0,0.0,0,0,0.0,X'0000000000000000000000000000494000000000000000000000000000804840',49.0,0.0);
INSERT INTO "periods" VALUES(47,'W','hour','2026-02-22T04:00:00.000Z',1,1,7200.0,0.0,0,0,49.0,X'000000000000000000000000000049400000000000000000',0.0,-46.0);
INSERT INTO "periods" VALUES(48,'W','hour','2026-02-22T06:00:00.000Z',1,1,7200.0,0.0,0,0,0.0,X'0000000000000000000000000000494000000000000000000000000000804440',41.0,0.0);
INSERT INTO "periods" VALUES(49,'W','hour','2026-02-22T08:00:00.000Z',1,1,7200.0,0.0,0,0,41.0,X'000000000000000000000000000049400000000000000000',0.0,-41.0);
INSERT INTO "periods" VALUES(50,'W','hour','2026-02-22T10:00:00.000Z',1,1,7200.0,0.0,0,0,0.0,X'0000000000000000000000000000494000000000000000000000000000004640',44.0,0.0);
INSERT INTO "periods" VALUES(51,'W','hour','2026-02-22T12:00:00.000Z',1,1,7200.0,0.0,0,0,44.0,X'000000000000000000000000000049400000000000000000',0.0,-41.0);
INSERT INTO "periods" VALUES(52,'W','hour','2026-02-22T14:00:00.000Z',1,1,7200.0,0.0,0,0,0.0,X'0000000000000000000000000000494000000000000000000000000000804740',47.0,0.0);
INSERT INTO "periods" VALUES(53,'W','hour','2026-02-22T16:00:00.000Z',1,1,7200.0,0.0,0,0,47.0,X'000000000000000000000000000049400000000000000000',0.0,-44.0);
INSERT INTO "periods" VALUES(54,'W','hour','2026-02-22T18:00:00.000Z',1,1,7200.0,0.0,0,0,50.0,X'00000000000000000000000000004940',50.0,0.0);
INSERT INTO "periods" VALUES(55,'W','hour','2026-02-22T20:00:00.000Z',1,1,7200.0,0.0,0,0,0.0,X'000000000000000000000000000049400000000000000000',0.0,-47.0);
INSERT INTO "periods" VALUES(56,'W','hour','2026-02-22T22:00:00.000Z',1,1,7200.0,0.0,0,0,0.0,X'0000000000000000000000000000494000000000000000000000000000004540',42.0,0.0);
INSERT INTO "periods" VALUES(57,'W','hour','2026-02-23T00:00:00.000Z',1,1,7200.0,0.0,0,0,42.0,X'000000000000000000000000000049400000000000000000',0.0,-42.0);
INSERT INTO "periods" VALUES(58,'W','day','2026-02-23T00:00:00.000Z',1,12,86400.0,0.0,0,0,48.0,X'0000000000000000000000000000494000000000000000000000000000804840',49.0,-45.0);
INSERT INTO "periods" VALUES(59,'W','hour','2026-02-23T02:00:00.000Z',1,1,7200.0,0.0,0,0,0.0,X'0000000000000000000000000000494000000000000000000000000000804640',45.0,0.0);
INSERT INTO "periods" VALUES(60,'W','hour','2026-02-23T04:00:00.000Z',1,1,7200.0,0.0,0,0,45.0,X'000000000000000000000000000049400000000000000000',0.0,-42.0);
INSERT INTO "periods" VALUES(61,'W','hour','2026-02-23T06:00:00.000Z',1,1,7200.0,0.0,0,0,0.0,X'0000000000000000000000000000494000000000000000000000000000004840',48.0,0.0);
INSERT INTO "periods" VALUES(62,'W','hour','2026-02-23T08:00:00.000Z',1,1,7200.0,0.0,0,0,48.0,X'000000000000000000000000000049400000000000000000',0.0,-45.0);
INSERT INTO "periods" VALUES(63,'W','hour','2026-02-23T10:00:00.000Z',1,1,7200.0,0.0,0,0,0.0,X'0000000000000000000000000000494000000000000000000000000000004440',40.0,0.0);
INSERT INTO "periods" VALUES(64,'W','hour','2026-02-23T12:00:00.000Z',1,1,7200.0,0.0,0,0,40.0,X'000000000000000000000000000049400000000000000000',0.0,-40.0);
INSERT INTO "periods" VALUES(65,'W','hour','2026-02-23T14:00:00.000Z',1,1,7200.0,0.0,0,0,0.0,X'0000000000000000000000000000494000000000000000000000000000804540',43.0,0.0);
INSERT INTO "periods" VALUES(66,'W','hour','2026-02-23T16:00:00.000Z',1,1,7200.0,0.0,0,0,43.0,X'000000000000000000000000000049400000000000000000',0.0,-40.0);
INSERT INTO "periods" VALUES(67,'W','hour','2026-02-23T18:00:00.000Z',1,1,7200.0,0.0,0,0,0.0,X'0000000000000000000000000000494000000000000000000000000000004740',46.0,0.0);
INSERT INTO "periods" VALUES(68,'W','hour','2026-02-23T20:00:00.000Z',1,1,7200.0,0.0,0,0,46.0,X'000000000000000000000000000049400000000000000000',0.0,-43.0);
INSERT INTO "periods" VALUES(69,'W','hour','2026-02-23T22:00:00.000Z',1,1,7200.0,0.0,0,0,0.0,X'0000000000000000000000000000494000000000000000000000000000804840',49.0,0.0);
INSERT INTO "periods" VALUES(70,'W','hour','2026-02-24T00:00:00.000Z',1,1,7200.0,0.0,0,0,49.0,X'000000000000000000000000000049400000000000000000',0.0,-46.0);
INSERT INTO "periods" VALUES(71,'W','day','2026-02-24T00:00:00.000Z',1,12,86400.0,0.0,0,0,50.0,X'0000000000000000000000000000494000000000000000000000000000804640',50.0,-47.0);
INSERT INTO "periods" VALUES(72,'W','hour','2026-02-24T02:00:00.000Z',1,1,7200.0,0.0,0,0,0.0,X'0000000000000000000000000000494000000000000000000000000000804440',41.0,0.0);
INSERT INTO "periods" VALUES(73,'W','hour','2026-02-24T04:00:00.000Z',1,1,7200.0,0.0,0,0,41.0,X'000000000000000000000000000049400000000000000000',0.0,-41.0);
INSERT INTO "periods" VALUES(74,'W','hour','2026-02-24T06:00:00.000Z',1,1,7200.0,0.0,0,0,0.0,X'0000000000000000000000000000494000000000000000000000000000004640',44.0,0.0);
INSERT INTO "periods" VALUES(75,'W','hour','2026-02-24T08:00:00.000Z',1,1,7200.0,0.0,0,0,44.0,X'000000000000000000000000000049400000000000000000',0.0,-41.0);
INSERT INTO "periods" VALUES(76,'W','hour','2026-02-24T10:00:00.000Z',1,1,7200.0,0.0,0,0,0.0,X'0000000000000000000000000000494000000000000000000000000000804740',47.0,0.0);
INSERT INTO "periods" VALUES(77,'W','hour','2026-02-24T12:00:00.000Z',1,1,7200.0,0.0,0,0,47.0,X'000000000000000000000000000049400000000000000000',0.0,-44.0);
INSERT INTO "periods" VALUES(78,'W','hour','2026-02-24T14:00:00.000Z',1,1,7200.0,0.0,0,0,50.0,X'00000000000000000000000000004940',50.0,0.0);
INSERT INTO "periods" VALUES(79,'W','hour','2026-02-24T16:00:00.000Z',1,1,7200.0,0.0,0,0,0.0,X'000000000000000000000000000049400000000000000000',0.0,-47.0);
INSERT INTO "periods" VALUES(80,'W','hour','2026-02-24T18:00:00.000Z',1,1,7200.0,0.0,0,0,0.0,X'0000000000000000000000000000494000000000000000000000000000004540',42.0,0.0);
INSERT INTO "periods" VALUES(81,'W','hour','2026-02-24T20:00:00.000Z',1,1,7200.0,0.0,0,0,42.0,X'000000000000000000000000000049400000000000000000',0.0,-42.0);
INSERT INTO "periods" VALUES(82,'W','hour','2026-02-24T22:00:00.000Z',1,1,7200.0,0.0,0,0,0.0,X'0000000000000000000000000000494000000000000000000000000000804640',45.0,0.0);
INSERT INTO "periods" VALUES(83,'W','hour','2026-02-25T00:00:00.000Z',1,1,7200.0,0.0,0,0,45.0,X'000000000000000000000000000049400000000000000000',0.0,-42.0);
INSERT INTO "periods" VALUES(84,'W','day','2026-02-25T00:00:00.000Z',1,12,86400.0,0.0,0,0,49.0,X'0000000000000000000000000000494000000000000000000000000000804440',49.0,-46.0);
INSERT INTO "periods" VALUES(85,'W','hour','2026-02-25T02:00:00.000Z',1,1,7200.0,0.0,0,0,0.0,X'0000000000000000000000000000494000000000000000000000000000004840',48.0,0.0);
INSERT INTO "periods" VALUES(86,'W','hour','2026-02-25T04:00:00.000Z',1,1,7200.0,0.0,0,0,48.0,X'000000000000000000000000000049400000000000000000',0.0,-45.0);
INSERT INTO "periods" VALUES(87,'W','hour','2026-02-25T06:00:00.000Z',1,1,7200.0,0.0,0,0,0.0,X'0000000000000000000000000000494000000000000000000000000000004440',40.0,0.0);
INSERT INTO "periods" VALUES(88,'W','hour','2026-02-25T08:00:00.000Z',1,1,7200.0,0.0,0,0,40.0,X'000000000000000000000000000049400000000000000000',0.0,-40.0);
INSERT INTO "periods" VALUES(89,'W','hour','2026-02-25T10:00:00.000Z',1,1,7200.0,0.0,0,0,0.0,X'0000000000000000000000000000494000000000000000000000000000804540',43.0,0.0);
INSERT INTO "periods" VALUES(90,'W','hour','2026-02-25T12:00:00.000Z',1,1,7200.0,0.0,0,0,43.0,X'000000000000000000000000000049400000000000000000',0.0,-40.0);
INSERT INTO "periods" VALUES(91,'W','hour','2026-02-25T14:00:00.000Z',1,1,7200.0,0.0,0,0,0.0,X'0000000000000000000000000000494000000000000000000000000000004740',46.0,0.0);
INSERT INTO "periods" VALUES(92,'W','hour','2026-02-25T16:00:00.000Z',1,1,7200.0,0.0,0,0,46.0,X'000000000000000000000000000049400000000000000000',0.0,-43.0);
INSERT INTO "periods" VALUES(93,'W','hour','2026-02-25T18:00:00.000Z',1,1,7200.0,0.0,0,0,0.0,X'0000000000000000000000000000494000000000000000000000000000804840',49.0,0.0);
INSERT INTO "periods" VALUES(94,'W','hour','2026-02-25T20:00:00.000Z',1,1,7200.0,0.0,0,0,49.0,X'000000000000000000000000000049400000000000000000',0.0,-46.0);
INSERT INTO "periods" VALUES(95,'W','hour','2026-02-25T22:00:00.000Z',1,1,7200.0,0.0,0,0,0.0,X'0000000000000000000000000000494000000000000000000000000000804440',41.0,0.0);
INSERT INTO "periods" VALUES(96,'W','hour','2026-02-26T00:00:00.000Z',1,1,7200.0,0.0,0,0,41.0,X'000000000000000000000000000049400000000000000000',0.0,-41.0);
INSERT INTO "periods" VALUES(97,'W','day','2026-02-26T00:00:00.000Z',1,12,86400.0,0.0,0,0,50.0,X'0000000000000000000000000000494000000000000000000000000000004840',50.0,-47.0);
INSERT INTO "periods" VALUES(98,'W','hour','2026-02-26T02:00:00.000Z',1,1,7200.0,0.0,0,0,0.0,X'0000000000000000000000000000494000000000000000000000000000004640',44.0,0.0);
INSERT INTO "periods" VALUES(99,'W','hour','2026-02-26T04:00:00.000Z',1,1,7200.0,0.0,0,0,44.0,X'000000000000000000000000000049400000000000000000',0.0,-41.0);
INSERT INTO "periods" VALUES(100,'W','hour','2026-02-26T06:00:00.000Z',1,1,7200.0,0.0,0,0,0.0,X'0000000000000000000000000000494000000000000000000000000000804740',47.0,0.0);
INSERT INTO "periods" VALUES(101,'W','hour','2026-02-26T08:00:00.000Z',1,1,7200.0,0.0,0,0,47.0,X'000000000000000000000000000049400000000000000000',0.0,-44.0);
INSERT INTO "periods" VALUES(102,'W','hour','2026-02-26T10:00:00.000Z',1,1,7200.0,0.0,0,0,50.0,X'00000000000000000000000000004940',50.0,0.0);
INSERT INTO "periods" VALUES(103,'W','hour','2026-02-26T12:00:00.000Z',1,1,7200.0,0.0,0,0,0.0,X'000000000000000000000000000049400000000000000000',0.0,-47.0);
INSERT INTO "periods" VALUES(104,'W','hour','2026-02-26T14:00:00.000Z',1,1,7200.0,0.0,0,0,0.0,X'0000000000000000000000000000494000000000000000000000000000004540',42.0,0.0);
INSERT INTO "periods" VALUES(105,'W','hour','2026-02-26T16:00:00.000Z',1,1,7200.0,0.0,0,0,42.0,X'000000000000000000000000000049400000000000000000',0.0,-42.0);
INSERT INTO "periods" VALUES(106,'W','hour','2026-02-26T18:00:00.000Z',1,1,7200.0,0.0,0,0,0.0,X'0000000000000000000000000000494000000000000000000000000000804640',45.0,0.0);
INSERT INTO "periods" VALUES(107,'W','hour','2026-02-26T20:00:00.000Z',1,1,7200.0,0.0,0,0,45.0,X'000000000000000000000000000049400000000000000000',0.0,-42.0);
INSERT INTO "periods" VALUES(108,'W','hour','2026-02-26T22:00:00.000Z',1,1,7200.0,0.0,0,0,0.0,X'0000000000000000000000000000494000000000000000000000000000004840',48.0,0.0);
INSERT INTO "periods" VALUES(109,'W','hour','2026-02-27T00:00:00.000Z',1,1,7200.0,0.0,0,0,48.0,X'000000000000000000000000000049400000000000000000',0.0,-45.0);
INSERT INTO "periods" VALUES(110,'W','day','2026-02-27T00:00:00.000Z',1,12,86400.0,0.0,0,0,49.0,X'0000000000000000000000000000494000000000000000000000000000004640',49.0,-46.0);
INSERT INTO "periods" VALUES(111,'W','hour','2026-02-27T02:00:00.000Z',1,1,7200.0,0.0,0,0,0.0,X'0000000000000000000000000000494000000000000000000000000000004440',40.0,0.0);
INSERT INTO "periods" VALUES(112,'W','hour','2026-02-27T04:00:00.000Z',1,1,7200.0,0.0,0,0,40.0,X'000000000000000000000000000049400000000000000000',0.0,-40.0);
INSERT INTO "periods" VALUES(113,'W','hour','2026-02-27T06:00:00.000Z',1,1,7200.0,0.0,0,0,0.0,X'0000000000000000000000000000494000000000000000000000000000804540',43.0,0.0);
INSERT INTO "periods" VALUES(114,'W','hour','2026-02-27T08:00:00.000Z',1,1,7200.0,0.0,0,0,43.0,X'000000000000000000000000000049400000000000000000',0.0,-40.0);
INSERT INTO "periods" VALUES(115,'W','hour','2026-02-27T10:00:00.000Z',1,1,7200.0,0.0,0,0,0.0,X'0000000000000000000000000000494000000000000000000000000000004740',46.0,0.0);
INSERT INTO "periods" VALUES(116,'W','hour','2026-02-27T12:00:00.000Z',1,1,7200.0,0.0,0,0,46.0,X'000000000000000000000000000049400000000000000000',0.0,-43.0);
INSERT INTO "periods" VALUES(117,'W','hour','2026-02-27T14:00:00.000Z',1,1,7200.0,0.0,0,0,0.0,X'0000000000000000000000000000494000000000000000000000000000804840',49.0,0.0);
INSERT INTO "periods" VALUES(118,'W','hour','2026-02-27T16:00:00.000Z',1,1,7200.0,0.0,0,0,49.0,X'000000000000000000000000000049400000000000000000',0.0,-46.0);
INSERT INTO "periods" VALUES(119,'W','hour','2026-02-27T18:00:00.000Z',1,1,7200.0,0.0,0,0,0.0,X'0000000000000000000000000000494000000000000000000000000000804440',41.0,0.0);
INSERT INTO "periods" VALUES(120,'W','hour','2026-02-27T20:00:00.000Z',1,1,7200.0,0.0,0,0,41.0,X'000000000000000000000000000049400000000000000000',0.0,-41.0);
INSERT INTO "periods" VALUES(121,'W','hour','2026-02-27T22:00:00.000Z',1,1,7200.0,0.0,0,0,0.0,X'0000000000000000000000000000494000000000000000000000000000004640',44.0,0.0);
INSERT INTO "periods" VALUES(122,'W','hour','2026-02-28T00:00:00.000Z',1,1,7200.0,0.0,0,0,44.0,X'000000000000000000000000000049400000000000000000',0.0,-41.0);
INSERT INTO "periods" VALUES(123,'W','day','2026-02-28T00:00:00.000Z',1,12,86400.0,0.0,0,0,50.0,X'0000000000000000000000000000494000000000000000000000000000004440',50.0,-47.0);
INSERT INTO "periods" VALUES(124,'W','hour','2026-02-28T02:00:00.000Z',1,1,7200.0,0.0,0,0,0.0,X'0000000000000000000000000000494000000000000000000000000000804740',47.0,0.0);
INSERT INTO "periods" VALUES(125,'W','hour','2026-02-28T04:00:00.000Z',1,1,7200.0,0.0,0,0,47.0,X'000000000000000000000000000049400000000000000000',0.0,-44.0);
INSERT INTO "periods" VALUES(126,'W','hour','2026-02-28T06:00:00.000Z',1,1,7200.0,0.0,0,0,50.0,X'00000000000000000000000000004940',50.0,0.0);
INSERT INTO "periods" VALUES(127,'W','hour','2026-02-28T08:00:00.000Z',1,1,7200.0,0.0,0,0,0.0,X'000000000000000000000000000049400000000000000000',0.0,-47.0);
INSERT INTO "periods" VALUES(128,'W','hour','2026-02-28T10:00:00.000Z',1,1,7200.0,0.0,0,0,0.0,X'0000000000000000000000000000494000000000000000000000000000004540',42.0,0.0);
INSERT INTO "periods" VALUES(129,'W','hour','2026-02-28T12:00:00.000Z',1,1,7200.0,0.0,0,0,42.0,X'000000000000000000000000000049400000000000000000',0.0,-42.0);
INSERT INTO "periods" VALUES(130,'W','hour','2026-02-28T14:00:00.000Z',1,1,7200.0,0.0,0,0,0.0,X'0000000000000000000000000000494000000000000000000000000000804640',45.0,0.0);
INSERT INTO "periods" VALUES(131,'W','hour','2026-02-28T16:00:00.000Z',1,1,7200.0,0.0,0,0,45.0,X'000000000000000000000000000049400000000000000000',0.0,-42.0);
INSERT INTO "periods" VALUES(132,'W','hour','2026-02-28T18:00:00.000Z',1,1,7200.0,0.0,0,0,0.0,X'0000000000000000000000000000494000000000000000000000000000004840',48.0,0.0);
INSERT INTO "periods" VALUES(133,'W','hour','2026-02-28T20:00:00.000Z',1,1,7200.0,0.0,0,0,48.0,X'000000000000000000000000000049400000000000000000',0.0,-45.0);
INSERT INTO "periods" VALUES(134,'W','hour','2026-02-28T22:00:00.000Z',1,1,7200.0,0.0,0,0,0.0,X'0000000000000000000000000000494000000000000000000000000000004440',40.0,0.0);
INSERT INTO "periods" VALUES(135,'W','hour','2026-03-01T00:00:00.000Z',1,1,7200.0,0.0,0,0,40.0,X'000000000000000000000000000049400000000000000000',0.0,-40.0);
INSERT INTO "periods" VALUES(136,'W','day','2026-03-01T00:00:00.000Z',1,9,64800.0,0.0,0,0,49.0,X'000000000000000000000000000049400000000000000000',49.0,-46.0);
INSERT INTO "periods" VALUES(137,'W','month','2026-03-01T00:00:00.000Z',1,9,64800.0,0.0,0,0,49.0,X'000000000000000000000000000049400000000000000000',49.0,-46.0);
INSERT INTO "periods" VALUES(138,'W','hour','2026-03-01T02:00:00.000Z',1,1,7200.0,0.0,0,0,0.0,X'0000000000000000000000000000494000000000000000000000000000804540',43.0,0.0);
INSERT INTO "periods" VALUES(139,'W','hour','2026-03-01T04:00:00.000Z',1,1,7200.0,0.0,0,0,43.0,X'000000000000000000000000000049400000000000000000',0.0,-40.0);
INSERT INTO "periods" VALUES(140,'W','hour','2026-03-01T06:00:00.000Z',1,1,7200.0,0.0,0,0,0.0,X'0000000000000000000000000000494000000000000000000000000000004740',46.0,0.0);
INSERT INTO "periods" VALUES(141,'W','hour','2026-03-01T08:00:00.000Z',1,1,7200.0,0.0,0,0,46.0,X'000000000000000000000000000049400000000000000000',0.0,-43.0);
INSERT INTO "periods" VALUES(142,'W','hour','2026-03-01T10:00:00.000Z',1,1,7200.0,0.0,0,0,0.0,X'0000000000000000000000000000494000000000000000000000000000804840',49.0,0.0);
INSERT INTO "periods" VALUES(143,'W','hour','2026-03-01T12:00:00.000Z',1,1,7200.0,0.0,0,0,49.0,X'000000000000000000000000000049400000000000000000',0.0,-46.0);
INSERT INTO "periods" VALUES(144,'W','hour','2026-03-01T14:00:00.000Z',1,1,7200.0,0.0,0,0,0.0,X'0000000000000000000000000000494000000000000000000000000000804440',41.0,0.0);
INSERT INTO "periods" VALUES(145,'W','hour','2026-03-01T16:00:00.000Z',1,1,7200.0,0.0,0,0,41.0,X'000000000000000000000000000049400000000000000000',0.0,-41.0);
INSERT INTO "periods" VALUES(146,'S','hour','2026-03-01T22:00:00.000Z',1,600,600.0,0.0,0,0,6.32143640945303815232e+01,X'0000000000000000A2243B3E2D3A51402B29633A0CB840C082763858F56F3D40',6.89090114190644555938e+01,-3.34378731712516454868e+01);
INSERT INTO "periods" VALUES(147,'S','day','2026-03-01T00:00:00.000Z',1,4080,4080.0,120.0,0,1,1.05186995527116309288e+02,X'D46AE20FB67643402B2C30F811B941C049243A04E5D63C404B90E3E7401D41C048A837FD8BA53C40',6.89090114190644555938e+01,-3.62779841080518536964e+01);
INSERT INTO "periods" VALUES(148,'S','month','2026-03-01T00:00:00.000Z',1,4080,4080.0,120.0,0,1,1.05186995527116309288e+02,X'D46AE20FB67643402B2C30F811B941C049243A04E5D63C404B90E3E7401D41C048A837FD8BA53C40',6.89090114190644555938e+01,-3.62779841080518536964e+01);
INSERT INTO "periods" VALUES(149,'T','hour','2026-03-01T22:00:00.000Z',1,600,600.0,0.0,0,0,0.0,X'',NULL,NULL);
INSERT INTO "periods" VALUES(150,'T','day','2026-03-01T00:00:00.000Z',1,4080,4080.0,120.0,0,1,0.0,X'',NULL,NULL);
INSERT INTO "periods" VALUES(151,'T','month','2026-03-01T00:00:00.000Z',1,4080,4080.0,120.0,0,1,0.0,X'',NULL,NULL);
INSERT INTO "periods" VALUES(155,'Q','hour','2026-03-01T22:00:00.000Z',1,600,600.0,0.0,0,0,20.0,X'00000000000024C0000000000000244000000000000024C0',NULL,NULL);
INSERT INTO "periods" VALUES(156,'Q','day','2026-03-01T00:00:00.000Z',1,4080,4080.0,120.0,0,1,20.0,X'000000000000244000000000000024C0',NULL,NULL);
INSERT INTO "periods" VALUES(157,'Q','month','2026-03-01T00:00:00.000Z',1,4080,4080.0,120.0,0,1,20.0,X'000000000000244000000000000024C0',NULL,NULL);
INSERT INTO "periods" VALUES(158,'G','hour','2026-03-01T22:00:00.000Z',1,6000,600.0,0.0,0,0,40.15,X'000000000000000014AE47E17A9444400000000000000000',41.11,-1.00000000000000019428e-01);
INSERT INTO "periods" VALUES(159,'G','day','2026-03-01T00:00:00.000Z',1,37200,3720.0,480.0,0,2,41.5,X'000000000000000014AE47E17A9444400000000000000000',41.4,-1.00000000000000019428e-01);
INSERT INTO "periods" VALUES(160,'G','month','2026-03-01T00:00:00.000Z',1,37200,3720.0,480.0,0,2,41.5,X'000000000000000014AE47E17A9444400000000000000000',41.4,-1.00000000000000019428e-01);
INSERT INTO "periods" VALUES(161,'M','hour','2026-03-01T22:00:00.000Z',1,10,598.5,0.0,0,0,2556.0,X'00000000000000000000000000F8A3400000000000000000',2556.0,0.0);
INSERT INTO "periods" VALUES(162,'M','day','2026-03-01T00:00:00.000Z',1,68,4198.5,0.0,0,0,2556.0,X'00000000000000000000000000F8A3400000000000000000',2556.0,0.0);
INSERT INTO "periods" VALUES(163,'M','month','2026-03-01T00:00:00.000Z',1,68,4198.5,0.0,0,0,2556.0,X'00000000000000000000000000F8A3400000000000000000',2556.0,0.0);
INSERT INTO "periods" VALUES(164,'V','hour','2026-03-01T22:00:00.000Z',1,10,598.5,0.0,0,0,34.08,X'00000000000000000AD7A3703D0A41400000000000000000',34.08,0.0);
INSERT INTO "periods" VALUES(165,'V','day','2026-03-01T00:00:00.000Z',1,68,4198.5,0.0,0,0,34.08,X'00000000000000000AD7A3703D0A41400000000000000000',34.08,0.0);
INSERT INTO "periods" VALUES(166,'V','month','2026-03-01T00:00:00.000Z',1,68,4198.5,0.0,0,0,34.08,X'00000000000000000AD7A3703D0A41400000000000000000',34.08,0.0);
INSERT INTO "periods" VALUES(167,'P','hour','2026-03-01T23:00:00.000Z',1,1680,1680.0,120.0,0,1,40.0,NULL,25.0,-20.0);
INSERT INTO "periods" VALUES(168,'S','hour','2026-03-01T23:00:00.000Z',1,3480,3480.0,120.0,0,1,1.05186995527116309288e+02,X'D46AE20FB67643402B2C30F811B941C049243A04E5D63C404B90E3E7401D41C048A837FD8BA53C40',3.89274310927918634197e+01,-3.62779841080518536964e+01);
INSERT INTO "periods" VALUES(169,'T','hour','2026-03-01T23:00:00.000Z',1,3480,3480.0,120.0,0,1,0.0,X'',NULL,NULL);
INSERT INTO "periods" VALUES(170,'P','hour','2026-03-01T23:00:00.000Z',2,1800,1800.0,0.0,0,0,40.0,NULL,20.0,-20.0);
INSERT INTO "periods" VALUES(173,'Q','hour','2026-03-01T23:00:00.000Z',1,3480,3480.0,120.0,0,1,20.0,X'000000000000244000000000000024C0',NULL,NULL);
INSERT INTO "periods" VALUES(174,'G','hour','2026-03-01T23:00:00.000Z',1,31200,3120.0,480.0,0,2,41.5,X'000000000000000014AE47E17A9444400000000000000000',41.4,-1.00000000000000019428e-01);
INSERT INTO "periods" VALUES(175,'M','hour','2026-03-01T23:00:00.000Z',1,58,3600.0,0.0,0,0,2556.0,X'00000000000000000000000000F8A3400000000000000000',2556.0,0.0);
INSERT INTO "periods" VALUES(176,'V','hour','2026-03-01T23:00:00.000Z',1,58,3600.0,0.0,0,0,34.08,X'00000000000000000AD7A3703D0A41400000000000000000',34.08,0.0);
INSERT INTO "periods" VALUES(177,'P','hour','2026-03-02T00:00:00.000Z',2,600,600.0,0.0,0,0,40.0,NULL,20.0,-20.0);
INSERT INTO "periods" VALUES(178,'P','day','2026-03-02T00:00:00.000Z',2,600,600.0,0.0,0,0,40.0,NULL,20.0,-20.0);
INSERT INTO "periods" VALUES(179,'P','hour','2026-03-02T00:00:00.000Z',3,0,0.0,0.0,0,0,0.0,NULL,NULL,NULL);
INSERT INTO "periods" VALUES(180,'P','day','2026-03-02T00:00:00.000Z',3,0,0.0,0.0,0,0,0.0,NULL,NULL,NULL);
INSERT INTO "periods" VALUES(182,'P','hour','2026-03-02T00:00:00.000Z',4,0,0.0,0.0,0,0,0.0,NULL,NULL,NULL);
INSERT INTO "periods" VALUES(183,'P','day','2026-03-02T00:00:00.000Z',4,0,0.0,0.0,0,0,0.0,NULL,NULL,NULL);
INSERT INTO "periods" VALUES(185,'P','excluded','2026-03-01T22:00:00.000Z',1,600,600.0,0.0,0,0,40.0,NULL,40.0,-20.0);
INSERT INTO "periods" VALUES(186,'P','day','2026-03-01T00:00:00.000Z',1,1680,1680.0,120.0,0,1,40.0,NULL,25.0,-20.0);
INSERT INTO "periods" VALUES(187,'P','day','2026-03-01T00:00:00.000Z',2,1800,1800.0,0.0,0,0,40.0,NULL,20.0,-20.0);
INSERT INTO "periods" VALUES(188,'P','month','2026-03-01T00:00:00.000Z',1,1680,1680.0,120.0,0,1,40.0,NULL,25.0,-20.0);
INSERT INTO "periods" VALUES(189,'P','month','2026-03-01T00:00:00.000Z',2,2400,2400.0,0.0,0,0,40.0,NULL,20.0,-20.0);
INSERT INTO "periods" VALUES(190,'P','month','2026-03-01T00:00:00.000Z',3,0,0.0,0.0,0,0,0.0,NULL,NULL,NULL);
INSERT INTO "periods" VALUES(191,'P','month','2026-03-01T00:00:00.000Z',4,0,0.0,0.0,0,0,0.0,NULL,NULL,NULL);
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
INSERT INTO "ratings" VALUES('D','2026-03-01','2026-03-02T00:00:00.000Z','en1993-1-9:2005/71',1.0,2.51938197664487106234e-05,NULL,NULL,1,NULL,'2026-03-02T00:00:00.000Z');
INSERT INTO "ratings" VALUES('E','2026-03-01','2026-03-02T00:00:00.000Z','en1993-1-9:2005/71',1.0,5.61046911752610783213e-06,NULL,NULL,1,NULL,'2026-03-02T00:00:00.000Z');
INSERT INTO "ratings" VALUES('E','2026-03-02','2026-03-02T00:10:00.000Z','en1993-1-9:2005/71',1.0,0.0,NULL,NULL,1,NULL,'2026-03-02T00:10:00.000Z');
INSERT INTO "ratings" VALUES('F','2026-03-01','2026-03-02T00:00:00.000Z','en1993-1-9:2005/71',1.0,5.10813157490493932903e-06,NULL,NULL,1,NULL,'2026-03-02T00:00:00.000Z');
INSERT INTO "ratings" VALUES('H','2026-03-01','2026-03-02T00:00:00.000Z','en1993-1-9:2005/36',1.0,2.25874290934371082986e-05,NULL,NULL,1,NULL,'2026-03-02T00:00:00.000Z');
INSERT INTO "ratings" VALUES('K','2026-03-01','2026-03-01T20:50:00.000Z','en1993-1-9:2005/71',1.0,6.48322764219030303394e-06,5.63266828641302477048e-03,9.51538631564770476245e+00,0,NULL,'2026-03-01T20:50:00.000Z');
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
INSERT INTO "sources" VALUES('W',1,'gauge','MPa','{"rate_hz": 0.0001388888888888889, "unit": "MPa", "scale": 1.0, "gate_mpa": 0.0, "remove_drift": false}','first configured',NULL,NULL,1.0);
INSERT INTO "sources" VALUES('S',1,'gauge','MPa','{"rate_hz": 1.0, "unit": "MPa", "scale": 1.0, "gate_mpa": 60.0, "lowpass_hz": 0.2, "remove_drift": true, "temperature_channel": "T", "temperature_mpa_per_degc": 2.0}','first configured',NULL,NULL,1.0);
INSERT INTO "sources" VALUES('T',1,'thermometer','degC','{"rate_hz": 1.0, "unit": "degC", "scale": 1.0, "gate_mpa": 0.0, "remove_drift": false}','first configured',NULL,NULL,1.0);
INSERT INTO "sources" VALUES('P',1,'gauge','MPa','{"rate_hz": 1.0, "unit": "MPa", "scale": 1.0, "gate_mpa": 0.0, "remove_drift": false}','first configured',NULL,NULL,2.0);
INSERT INTO "sources" VALUES('Q',1,'gauge','MPa','{"rate_hz": 1.0, "unit": "MPa", "scale": 1.0, "gate_mpa": 19.0, "remove_drift": false}','first configured',NULL,NULL,1.0);
INSERT INTO "sources" VALUES('G',1,'gauge','MPa','{"rate_hz": 10.0, "unit": "MPa", "scale": 1.0, "gate_mpa": 1.0, "remove_drift": false}','first configured',NULL,NULL,1.0);
INSERT INTO "sources" VALUES('M',1,'effect','kN·m','{"kind": "moment", "spans_m": [30.0], "impact": 1.0, "lanes": [], "shares": [1.0]}','first configured',NULL,NULL,1.0);
INSERT INTO "sources" VALUES('V',1,'effect','MPa','{"kind": "stress", "impact": "not stored", "influence_crc32": 3369934390, "lanes": [], "shares": [1.0]}','first configured',NULL,NULL,1.0);
INSERT INTO "sources" VALUES('V for G',1,'effect','MPa','{"kind": "stress", "impact": "not stored", "influence_crc32": 3369934390, "lanes": [], "shares": [1.0]}','first configured',NULL,NULL,1.0);
INSERT INTO "sources" VALUES('P',2,'gauge','MPa','{"rate_hz": 1.0, "unit": "MPa", "scale": 1.0, "gate_mpa": 0.0, "remove_drift": false}','detail repaired','2026-03-01T23:30:00.000Z',NULL,2.0);
INSERT INTO "sources" VALUES('P',3,'gauge','MPa','{"rate_hz": 1.0, "unit": "MPa", "scale": 2.0, "gate_mpa": 0.0, "remove_drift": false}','settings changed','2026-03-02T00:10:00.000Z',1,1.0);
INSERT INTO "sources" VALUES('P',4,'gauge','MPa','{"rate_hz": 1.0, "unit": "MPa", "scale": 2.0, "gate_mpa": 0.0, "remove_drift": false}','detail repaired','2026-03-02T00:10:00.000Z',NULL,1.0);
CREATE TABLE station (
    id TEXT NOT NULL,
    epoch TEXT NOT NULL,             -- with seq, identifies an event
    delivered_seq INTEGER NOT NULL,  -- the upstream broker has every event up to this one
    bad_frames INTEGER NOT NULL
, commits /* to compare with the witness file */ INTEGER NOT NULL DEFAULT 0);
INSERT INTO "station" VALUES('test','7fe0806683a7481699eb99d195b4c354',0,0,99);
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
INSERT INTO "traces" VALUES(1,'W','largest','2026-02-19T02:50:00.000Z',50.0,1771447800000000000,1.38888888888888888768e-04,1.0,X'0000000000003C42000000000000484200000000000028420000000000003442000000000000404200000000000020420000000000002C4200000000000038420000000000004442000000000000244200000000000030420000000000003C42000000000000484200000000000028420000000000003442000000000000404200000000000020420000000000002C4200000000000038420000000000004442000000000000244200000000000030420000000000003C420000000000004842000000000000284200000000000034420000000000004042');
INSERT INTO "traces" VALUES(2,'W','sensor_fault','2026-03-01T20:50:00.000Z',50.0,1772038200000000000,1.38888888888888888768e-04,1.0,X'0000000000004442000000000000244200000000000030420000000000003C42000000000000484200000000000028420000000000003442000000000000404200000000000020420000000000002C4200000000000038420000000000004442000000000000244200000000000030420000000000003C42000000000000484200000000000028420000000000003442000000000000404200000000000020420000000000002C420000000000003842000000000000444200000000000024420000000000003042003C1C46');
INSERT INTO "traces" VALUES(3,'G','largest','2026-03-01T22:55:02.700Z',41.16,1772405682700000000,10.0,1.0,X'CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E0000000052B89E3F66663640B81EB540EC510C4152B8424100008A4148E1C4418FC2F7415C8F0F4200001A4285EB1F42D7A32442CDCC21429A990B426666DA41B81EA9419A997541F6282C413D0ACF407B141E409A99193ECDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E');
INSERT INTO "traces" VALUES(4,'G','largest','2026-03-01T23:01:02.700Z',40.83,1772406042700000000,10.0,1.0,X'CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000A4709D3FB81E35401F85B34033330B41B81E414148E188413333C3418FC2F54166660E4252B818429A991E42EC512342E17A2042E17A0A42D7A3D8418FC2A74114AE734152B82A41A470CD40CDCC1C409A99193ECDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E');
INSERT INTO "traces" VALUES(5,'G','largest','2026-03-01T23:10:02.700Z',41.5,1772406582700000000,10.0,1.0,X'CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E000000000000A03F14AE374052B8B640A4700D41EC514441B81E8B41E17AC6418FC2F9418FC21042713D1B42713D214200002642B81E23428FC20C42713DDC41E17AAA4114AE77419A992D41D7A3D040295C1F409A99193ECDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E');
INSERT INTO "traces" VALUES(6,'G','largest','2026-03-01T23:16:02.700Z',41.16,1772406942700000000,10.0,1.0,X'CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E0000000052B89E3F66663640B81EB540EC510C4152B8424100008A4148E1C4418FC2F7415C8F0F4200001A4285EB1F42D7A32442CDCC21429A990B426666DA41B81EA9419A997541F6282C413D0ACF407B141E409A99193ECDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E');
INSERT INTO "traces" VALUES(7,'S','largest','2026-03-01T22:50:00.000Z',80.0,1772405400000000000,1.0,1.0,X'000020C20000A0410000A0410000F0C100002042000020C200002041000000000000A041000020C1000020C10000A0410000000000002041000020C20000F041000020C200002041000000000000F0410000000000000000000020420000A0410000F041000020C10000A0C100000000000020C2000020C2000020C1000020C20000F0C100002041000020C1000020410000F0C1000020C2000020C1000020C2000020C2000020C10000F0C10000A0C10000A041000020410000F041000020C1000020C10000A041000020C1');
INSERT INTO "traces" VALUES(9,'Q','largest','2026-03-01T22:50:00.000Z',20.0,1772405400000000000,1.0,1.0,X'000020C10000A0400000A0400000F0C000002041000020C100002040000000000000A040000020C0000020C00000A0400000000000002040000020C10000F040000020C100002040000000000000F0400000000000000000000020410000A0400000F040000020C00000A0C000000000000020C1000020C1000020C0000020C10000F0C000002040000020C0000020400000F0C0000020C1000020C0000020C1000020C1000020C00000F0C00000A0C00000A040000020400000F040000020C0000020C00000A040000020C0');
INSERT INTO "traces" VALUES(10,'G','largest','2026-03-01T23:19:02.700Z',39.81,1772407122700000000,10.0,1.0,X'CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E000000009A99993FD7A33040295CAF400AD70741E17A3C411F8585416666BE4114AEEF4148E10A42C3F5144252B81A42713D1F421F851C427B140742AE47D3419A99A3418FC26D415C8F2641EC51C840C3F51840295C0F3ECDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E');
INSERT INTO "traces" VALUES(11,'G','largest','2026-03-01T23:22:02.700Z',40.83,1772407320000000000,10.0,1.0,X'00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000A4709D3FB81E35401F85B34033330B41B81E414148E188413333C3418FC2F54166660E4252B818429A991E42EC512342E17A2042E17A0A42D7A3D8418FC2A74114AE734152B82A41A470CD40CDCC1C409A99193ECDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E');
INSERT INTO "traces" VALUES(12,'G','largest','2026-03-01T23:31:02.700Z',41.5,1772407842700000000,10.0,1.0,X'CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E000000000000A03F14AE374052B8B640A4700D41EC514441B81E8B41E17AC6418FC2F9418FC21042713D1B42713D214200002642B81E23428FC20C42713DDC41E17AAA4114AE77419A992D41D7A3D040295C1F409A99193ECDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E');
INSERT INTO "traces" VALUES(13,'G','largest','2026-03-01T23:43:02.700Z',40.83,1772408562700000000,10.0,1.0,X'CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000A4709D3FB81E35401F85B34033330B41B81E414148E188413333C3418FC2F54166660E4252B818429A991E42EC512342E17A2042E17A0A42D7A3D8418FC2A74114AE734152B82A41A470CD40CDCC1C409A99193ECDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E');
INSERT INTO "traces" VALUES(14,'G','largest','2026-03-01T23:49:02.700Z',40.49,1772408922700000000,10.0,1.0,X'CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000F6289C3F0AD73340713DB2407B140A4114AE3F418FC287419A99C14114AEF34133330D42E17A1742EC511D42C3F52142F6281F42295C094248E1D6416666A6419A997141AE4729411F85CB401F851B40295C0F3ECDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E');
INSERT INTO "traces" VALUES(15,'G','largest','2026-03-01T23:58:02.700Z',41.16,1772409462700000000,10.0,1.0,X'CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E0000000052B89E3F66663640B81EB540EC510C4152B8424100008A4148E1C4418FC2F7415C8F0F4200001A4285EB1F42D7A32442CDCC21429A990B426666DA41B81EA9419A997541F6282C413D0ACF407B141E409A99193ECDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E');
INSERT INTO "traces" VALUES(16,'G','largest','2026-03-02T00:13:02.700Z',41.5,1772410362700000000,10.0,1.0,X'CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E000000000000A03F14AE374052B8B640A4700D41EC514441B81E8B41E17AC6418FC2F9418FC21042713D1B42713D214200002642B81E23428FC20C42713DDC41E17AAA4114AE77419A992D41D7A3D040295C1F409A99193ECDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E');
INSERT INTO "traces" VALUES(17,'G','largest','2026-03-02T00:19:02.700Z',41.16,1772410722700000000,10.0,1.0,X'CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E0000000052B89E3F66663640B81EB540EC510C4152B8424100008A4148E1C4418FC2F7415C8F0F4200001A4285EB1F42D7A32442CDCC21429A990B426666DA41B81EA9419A997541F6282C413D0ACF407B141E409A99193ECDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E00000000CDCCCC3DCDCC4C3E');
CREATE TABLE traffic (
    day TEXT NOT NULL,               -- UTC
    measure TEXT NOT NULL,           -- such as verdict, class or gross_kn
    key TEXT NOT NULL,               -- such as a rule, a class, or the lower end of a step of weight
    count NOT NULL,                  -- of vehicles, axles or seconds
    PRIMARY KEY (day, measure, key)
) WITHOUT ROWID;
INSERT INTO "traffic" VALUES('2026-03-01','axle_kn','100',23);
INSERT INTO "traffic" VALUES('2026-03-01','axle_kn','110',45);
INSERT INTO "traffic" VALUES('2026-03-01','axle_kn','60',45);
INSERT INTO "traffic" VALUES('2026-03-01','axle_kn','70',23);
INSERT INTO "traffic" VALUES('2026-03-01','axle_kn','90',113);
INSERT INTO "traffic" VALUES('2026-03-01','class','1-1',23);
INSERT INTO "traffic" VALUES('2026-03-01','class','1-1-2',22);
INSERT INTO "traffic" VALUES('2026-03-01','class','1-1-3',23);
INSERT INTO "traffic" VALUES('2026-03-01','gross_kn','160',23);
INSERT INTO "traffic" VALUES('2026-03-01','gross_kn','340',22);
INSERT INTO "traffic" VALUES('2026-03-01','gross_kn','440',23);
INSERT INTO "traffic" VALUES('2026-03-01','lane','/1',34);
INSERT INTO "traffic" VALUES('2026-03-01','lane','/2',34);
INSERT INTO "traffic" VALUES('2026-03-01','lane_records','/1',34);
INSERT INTO "traffic" VALUES('2026-03-01','lane_records','/2',34);
INSERT INTO "traffic" VALUES('2026-03-01','observed_s','',4198.5);
INSERT INTO "traffic" VALUES('2026-03-01','overloaded','',23);
INSERT INTO "traffic" VALUES('2026-03-01','skipped','gross_mismatch',68);
INSERT INTO "traffic" VALUES('2026-03-01','skipped','long_and_light',68);
INSERT INTO "traffic" VALUES('2026-03-01','skipped','long_vehicle',68);
INSERT INTO "traffic" VALUES('2026-03-01','skipped','short_vehicle',68);
INSERT INTO "traffic" VALUES('2026-03-01','skipped','wheelbase_over_length',68);
INSERT INTO "traffic" VALUES('2026-03-01','verdict','accepted',68);
INSERT INTO "traffic" VALUES('2026-03-02','axle_kn','100',10);
INSERT INTO "traffic" VALUES('2026-03-02','axle_kn','110',20);
INSERT INTO "traffic" VALUES('2026-03-02','axle_kn','60',20);
INSERT INTO "traffic" VALUES('2026-03-02','axle_kn','70',10);
INSERT INTO "traffic" VALUES('2026-03-02','axle_kn','90',50);
INSERT INTO "traffic" VALUES('2026-03-02','class','1-1',10);
INSERT INTO "traffic" VALUES('2026-03-02','class','1-1-2',10);
INSERT INTO "traffic" VALUES('2026-03-02','class','1-1-3',10);
INSERT INTO "traffic" VALUES('2026-03-02','gross_kn','160',10);
INSERT INTO "traffic" VALUES('2026-03-02','gross_kn','340',10);
INSERT INTO "traffic" VALUES('2026-03-02','gross_kn','440',10);
INSERT INTO "traffic" VALUES('2026-03-02','lane','/1',15);
INSERT INTO "traffic" VALUES('2026-03-02','lane','/2',15);
INSERT INTO "traffic" VALUES('2026-03-02','lane_records','/1',15);
INSERT INTO "traffic" VALUES('2026-03-02','lane_records','/2',15);
INSERT INTO "traffic" VALUES('2026-03-02','observed_s','',1741.5);
INSERT INTO "traffic" VALUES('2026-03-02','overloaded','',10);
INSERT INTO "traffic" VALUES('2026-03-02','skipped','gross_mismatch',30);
INSERT INTO "traffic" VALUES('2026-03-02','skipped','long_and_light',30);
INSERT INTO "traffic" VALUES('2026-03-02','skipped','long_vehicle',30);
INSERT INTO "traffic" VALUES('2026-03-02','skipped','short_vehicle',30);
INSERT INTO "traffic" VALUES('2026-03-02','skipped','wheelbase_over_length',30);
INSERT INTO "traffic" VALUES('2026-03-02','verdict','accepted',30);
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
INSERT INTO "sqlite_sequence" VALUES('traces',17);
COMMIT;
