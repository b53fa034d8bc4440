/* What would end or hang the whole test process ends one call instead.
 *
 * twin_hal.c includes this. Each dead end is described in twin_hal_dead_end, and jumps out.
 */
#include <stdarg.h>
#include <stdio.h>

enum { TICK_MS = 100 };

char twin_hal_dead_end[512];

__attribute__((noreturn)) static void dead_end(const char *format, ...)
{
    va_list arguments;
    if (!host) /* a static constructor: there is nowhere to jump to */
        __builtin_trap();
    va_start(arguments, format);
    vsnprintf(twin_hal_dead_end, sizeof twin_hal_dead_end, format, arguments);
    va_end(arguments);
    JUMP_OUT();
}

/* gcc puts no call in a loop that is empty, so only a timer can find one. */
static volatile bool is_in_empty_loop;

static void leave_empty_loop(void)
{
    is_in_empty_loop = true;
    JUMP_OUT();
}

#define FAILED_ASSERTION "failed the assertion `%s` at %s:%d"
#define BAD_ADDRESS "touched the address 0x%llx, which the host lacks: a register, a wild pointer or a full stack"
#define DIVIDED_BY_ZERO "divided by zero"
#define ABORTED "was aborted, as by an exception that nothing catches"
#define TRAPPED "ran into a trap or an illegal instruction"

/* Firmware may bring its own, and the rest of the process keeps the C library's. */
#ifdef _WIN32 /* Its linker prefers a library's function to a weak one, so build.py asks for --wrap. */
#define REPLACED(name) void __wrap_##name
#else
#define REPLACED(name) __attribute__((weak, visibility("hidden"))) void name
#endif

REPLACED(exit)(int status) { dead_end("called exit(%d)", status); }
REPLACED(_exit)(int status) { dead_end("called _exit(%d)", status); }
REPLACED(_Exit)(int status) { dead_end("called _Exit(%d)", status); }
REPLACED(abort)(void) { dead_end("called abort()"); }

/* Each has catch_crashes, release_crashes and call_entry. */
#ifdef _WIN32
#include "dead_ends_windows.c"
#else
#include "dead_ends_posix.c"
#endif
