/* A child process on Linux and macOS. One socket is all three of its standard streams. */
#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <spawn.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#ifdef __APPLE__
#include <crt_externs.h>
#define environ (*_NSGetEnviron())
#else
extern char **environ;
#endif
#ifndef MSG_NOSIGNAL
#define MSG_NOSIGNAL 0
#endif
#ifndef SOCK_CLOEXEC
#define SOCK_CLOEXEC 0
#endif

#define FMU_PYTHONS "python3", "python"

typedef struct {
    pid_t id;
    int socket;
} fmu_child;

static FILE *fmu_open_file(const char *path) { return fopen(path, "rb"); }
static unsigned long fmu_own_id(void) { return (unsigned long)getpid(); }

static bool fmu_environment(const char *name, char *value, size_t size)
{
    const char *found = getenv(name);
    return found && snprintf(value, size, "%s", found) > 0;
}

/* `arguments` ends with NULL. The first is a path, or a name to look up in PATH. */
static bool fmu_child_start(fmu_child *child, const char *const arguments[])
{
    int ends[2];
    if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends)) return false;
    for (int n = 0; n < 2; n++) {
        /* A host with no standard streams would get their numbers. */
        int moved = fcntl(ends[n], F_DUPFD_CLOEXEC, 3);
        close(ends[n]);
        ends[n] = moved;
    }
#ifdef SO_NOSIGPIPE
    setsockopt(ends[0], SOL_SOCKET, SO_NOSIGPIPE, &(int){1}, sizeof(int));
#endif
    posix_spawn_file_actions_t actions;
    int error = ends[0] < 0 || ends[1] < 0 || posix_spawn_file_actions_init(&actions);
    if (!error) {
        for (int n = 0; n < 3; n++) error |= posix_spawn_file_actions_adddup2(&actions, ends[1], n);
        char *const *words = (char *const *)arguments;
        error = error || posix_spawnp(&child->id, words[0], &actions, NULL, words, environ);
        posix_spawn_file_actions_destroy(&actions);
    }
    close(ends[1]);
    if (error) close(ends[0]);
    child->socket = ends[0];
    return !error;
}

/* Each gives the number of bytes moved, or 0 if the child has gone. */

static size_t fmu_child_write(fmu_child *child, const void *data, size_t size)
{
    ssize_t done;
    while ((done = send(child->socket, data, size, MSG_NOSIGNAL)) < 0 && errno == EINTR) continue;
    return done > 0 ? (size_t)done : 0;
}

static size_t fmu_child_read(fmu_child *child, void *data, size_t size)
{
    ssize_t done;
    while ((done = recv(child->socket, data, size, 0)) < 0 && errno == EINTR) continue;
    return done > 0 ? (size_t)done : 0;
}

/* The child ends when its input does. One that has not after two seconds is killed. */
static void fmu_child_stop(fmu_child *child)
{
    shutdown(child->socket, SHUT_RDWR);
    close(child->socket);
    for (int waited = 0; waitpid(child->id, NULL, WNOHANG) == 0; waited++) {
        if (waited == 2000) kill(child->id, SIGKILL);
        nanosleep(&(struct timespec){0, 1000000}, NULL);
    }
}
