#include "api/mqtt/disconnect.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <unistd.h>

#include "base/clock.h"
#include "base/job.h"
#include "base/memory.h"

#define PATIENCE (2 * SECOND)

struct disconnect {
	struct mosquitto *handle;
	void (*done)(void *data);
	void *data;
};

/* Returns whether the broker is still there. */
static bool take_turn(struct mosquitto *handle, int fd, usec time)
{
	bool writing = mosquitto_socket(handle) >= 0 && mosquitto_want_write(handle);
	struct pollfd socket = {fd, writing ? POLLIN | POLLOUT : POLLIN, 0};
	char ignored[16 * 1024];

	poll(&socket, 1, (int)howmany(time, MILLISECOND));
	if (socket.revents & POLLOUT)
		mosquitto_loop_write(handle, 1);
	ssize_t got = read(fd, ignored, sizeof(ignored));
	return got > 0 || (got < 0 && errno == EAGAIN);
}

static void run(void *data)
{
	struct disconnect *disconnect = data;
	/* The library closes its descriptor as soon as it has written the DISCONNECT. */
	int fd = fcntl(mosquitto_socket(disconnect->handle), F_DUPFD_CLOEXEC, 0);
	usec deadline = clock_now() + PATIENCE, left = PATIENCE;

	mosquitto_disconnect(disconnect->handle);
	if (fd < 0)
		return;
	while (left > 0 && take_turn(disconnect->handle, fd, left))
		left = deadline - clock_now();
	close(fd);
}

static void on_finished(void *data)
{
	AUTO_FREE struct disconnect *disconnect = data;

	mosquitto_destroy(disconnect->handle);
	disconnect->done(disconnect->data);
}

void disconnect_start(struct mosquitto *handle, void (*done)(void *data), void *data)
{
	struct disconnect *disconnect = xmalloc(sizeof(*disconnect));

	*disconnect = (struct disconnect){handle, done, data};
	job_start(run, on_finished, disconnect);
}
