# shellcheck shell=bash
# A PostgreSQL server of the caller's own, on a socket in a temporary folder and on no TCP port.

PG_BIN=$(printf '%s\n' /usr/lib/postgresql/*/bin | sort -V | tail -n 1)

# The server refuses to run as root.
as_server() (
	cd "$PG_FOLDER" || exit
	if [ "$(id -u)" -eq 0 ]; then
		exec setpriv --reuid=nobody --regid="$(id -g nobody)" --clear-groups "$@"
	fi
	exec "$@"
)

server_start() {
	as_server "$PG_BIN/pg_ctl" start -s -w -D data -l log </dev/null >/dev/null
}

# server_stop fast|immediate: the second is a crash, from which the next start recovers.
server_stop() {
	as_server "$PG_BIN/pg_ctl" stop -s -w -D data -m "$1" 2>/dev/null
}

server_remove() {
	server_stop immediate || true
	rm -rf "$PG_FOLDER"
}

# server_create [SETTING...]: starts it until the shell exits, and sets PG_FOLDER and PG_ADDRESS.
# The user wf needs no password, and any other does.
server_create() {
	local name
	for name in $(compgen -e | grep "^PG[A-Z]"); do unset "$name"; done
	PG_FOLDER=$(mktemp -d /tmp/wf-postgres.XXXXXX)
	trap server_remove EXIT
	[ "$(id -u)" -ne 0 ] || chown nobody "$PG_FOLDER"
	as_server "$PG_BIN/initdb" -D data -U wf -A trust -E UTF8 --no-locale --no-sync >/dev/null
	printf '%s\n' "listen_addresses = ''" "unix_socket_directories = '$PG_FOLDER'" 'port = 5432' \
		"$@" >>"$PG_FOLDER/data/postgresql.conf"
	printf 'local all wf trust\nlocal all all scram-sha-256\n' >"$PG_FOLDER/data/pg_hba.conf"
	export PGHOST=$PG_FOLDER PGUSER=wf PGPASSFILE=$PG_FOLDER/no-passwords
	PG_ADDRESS="postgresql:///postgres?host=$PG_FOLDER"
	server_start
}

server_sql() {
	"$PG_BIN/psql" -XAtq -v ON_ERROR_STOP=1 -d "$PG_ADDRESS" -c "$1"
}
