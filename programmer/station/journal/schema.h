/*
 * The journal's tables. docs/reference/station.md describes the `records` view, which users may
 * query.
 */
#ifndef WF_PROGRAMMER_STATION_JOURNAL_SCHEMA_H
#define WF_PROGRAMMER_STATION_JOURNAL_SCHEMA_H

enum {
	WF_JOURNAL_VERSION = 2,
	WF_JOURNAL_APPLICATION_ID = 0x57464A4C /* "WFJL" */
};

/* Each takes a file from the version of its index to the next. 0 is an empty file. */
extern const char *const wf_sqlite_migrations[WF_JOURNAL_VERSION];
/* Makes a journal of version 1 read as a present one, without changing the file. */
extern const char wf_sqlite_version_1_views[];
extern const char wf_postgres_schema[];

#endif
