/*
 * libpq, loaded when a journal first needs it. It brings some twenty libraries for TLS, Kerberos
 * and LDAP, and linking them would more than double the time that every wfprog command takes to
 * start.
 */
#ifndef WF_PROGRAMMER_STATION_JOURNAL_LIBPQ_H
#define WF_PROGRAMMER_STATION_JOURNAL_LIBPQ_H

#include <libpq-fe.h>

#include "libwf/base/error.h"

/* clang-format off */
#define WF_PQ_FUNCTIONS(X) \
	X(clear) X(connectdbParams) X(conninfoFree) X(conninfoParse) X(consumeInput) \
	X(errorMessage) X(finish) X(flush) X(freemem) X(ftype) X(getResult) X(getisnull) \
	X(getvalue) X(isBusy) X(nfields) X(resultErrorMessage) X(resultStatus) X(sendQuery) \
	X(sendQueryParams) X(setNoticeProcessor) X(setSingleRowMode) X(setnonblocking) \
	X(socket) X(status) X(unescapeBytea)
/* clang-format on */

#define WF_PQ_MEMBER(name) __typeof__(PQ##name) *(name);

/* wf_pq.finish is PQfinish, and so on. */
extern struct wf_pq {
	WF_PQ_FUNCTIONS(WF_PQ_MEMBER)
} wf_pq;

/* Fills in wf_pq, once. Not for two threads at a time. */
enum wf_status wf_pq_load(struct wf_error *err);

#endif
