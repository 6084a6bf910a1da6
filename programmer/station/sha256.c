#include "programmer/station/sha256.h"

#include <nettle/base16.h>
#include <nettle/sha2.h>
#include <nettle/version.h>

void wf_sha256(const void *data, size_t size, char hex[WF_SHA256_TEXT])
{
	struct sha256_ctx context;
	uint8_t digest[SHA256_DIGEST_SIZE];

	sha256_init(&context);
	sha256_update(&context, size, data);
#if NETTLE_VERSION_MAJOR >= 4
	sha256_digest(&context, digest);
#else
	sha256_digest(&context, sizeof(digest), digest);
#endif
	base16_encode_update(hex, sizeof(digest), digest);
	hex[WF_SHA256_TEXT - 1] = '\0';
}
