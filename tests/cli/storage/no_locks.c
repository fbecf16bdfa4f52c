/* Preloaded, this makes every file lock fail with NO_LOCKS, as on some network file systems. */
#define _GNU_SOURCE
#include <errno.h>
#include <stdarg.h>
#include <sys/syscall.h>
#include <unistd.h>

enum { GET_LOCK = 5, SET_LOCK = 6, WAIT_FOR_LOCK = 7 };

int fcntl(int file, int command, ...) {
    va_list rest;
    va_start(rest, command);
    void *argument = va_arg(rest, void *);
    va_end(rest);
    if (command == GET_LOCK || command == SET_LOCK || command == WAIT_FOR_LOCK) {
        errno = NO_LOCKS;
        return -1;
    }
    return syscall(SYS_fcntl, file, command, argument);
}

int fcntl64(int file, int command, ...) __attribute__((alias("fcntl")));

int flock(int file, int operation) {
    (void)file, (void)operation;
    errno = NO_LOCKS;
    return -1;
}
