/* SHA-256, as sha256sum prints it. */
#ifndef WF_PROGRAMMER_STATION_SHA256_H
#define WF_PROGRAMMER_STATION_SHA256_H

#include <stddef.h>

#include "formats/job/job.h"

void wf_sha256(const void *data, size_t size, char hex[WF_SHA256_TEXT]);

#endif
