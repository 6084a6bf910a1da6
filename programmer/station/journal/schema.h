/* The journal's tables. docs/station.md describes the `records` view, which users may query. */
#ifndef WF_PROGRAMMER_STATION_JOURNAL_SCHEMA_H
#define WF_PROGRAMMER_STATION_JOURNAL_SCHEMA_H

enum {
	WF_JOURNAL_VERSION = 1,
	WF_JOURNAL_APPLICATION_ID = 0x57464A4C /* "WFJL" */
};

extern const char wf_journal_schema[];

#endif
