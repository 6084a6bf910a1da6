#include "programmer/station/journal/schema.h"

/* Serials ignore letter case, which a scanner inverts when Caps Lock is on. */
const char wf_journal_schema[] =
	"CREATE TABLE runs (\n"
	"  run INTEGER PRIMARY KEY AUTOINCREMENT,\n"
	"  station TEXT, operator TEXT, job TEXT, chip TEXT, tool_version TEXT,\n"
	"  job_sha256 TEXT, image_sha256 TEXT, vcom_min REAL, vcom_max REAL);\n"

	"CREATE TABLE images (\n"
	"  image INTEGER PRIMARY KEY, sha256 TEXT NOT NULL UNIQUE, bytes BLOB NOT NULL);\n"

	"CREATE TABLE units (\n"
	"  id INTEGER PRIMARY KEY, run INTEGER NOT NULL REFERENCES runs,\n"
	"  serial TEXT NOT NULL COLLATE NOCASE, simulated INTEGER NOT NULL,\n"
	"  attempt INTEGER NOT NULL, time TEXT NOT NULL, result TEXT NOT NULL,\n"
	"  panel TEXT NOT NULL, burnt INTEGER NOT NULL, cause TEXT, reason TEXT,\n"
	"  exit_code INTEGER, vcom_volts REAL, readings TEXT, temperature_c REAL, user_id TEXT,\n"
	"  seconds REAL, steps TEXT, fixture TEXT, adapter TEXT,\n"
	"  image INTEGER REFERENCES images, options_before TEXT);\n"

	"CREATE INDEX by_serial ON units (serial, simulated);\n"
	"CREATE UNIQUE INDEX one_pass ON units (serial, simulated) WHERE result = 'pass';\n"
	"CREATE INDEX unfinished ON units (id) WHERE result IN ('running', 'interrupted');\n"

	"CREATE VIEW records AS\n"
	"  SELECT units.*, station, operator, job, chip, tool_version, job_sha256, image_sha256,\n"
	"    vcom_min, vcom_max, sha256 AS otp_before_sha256, bytes AS otp_before\n"
	"  FROM units CROSS JOIN runs USING (run) LEFT JOIN images USING (image);\n";
