/* A child process on Windows. Texts are UTF-8 on this side, and UTF-16 on the system's. */
#define WIN32_LEAN_AND_MEAN
#include <windows.h>

#define FMU_PYTHONS "python", "py"
#define FMU_MAX_WIDE 32768

typedef struct {
    HANDLE process, job, input, output;
} fmu_child;

/* The caller frees it. A host that does not write UTF-8 means its code page. */
static wchar_t *fmu_wide(const char *text)
{
    wchar_t *wide = calloc(FMU_MAX_WIDE, sizeof *wide);
    if (wide && !MultiByteToWideChar(CP_UTF8, MB_ERR_INVALID_CHARS, text, -1, wide, FMU_MAX_WIDE - 1))
        MultiByteToWideChar(CP_ACP, 0, text, -1, wide, FMU_MAX_WIDE - 1);
    return wide;
}

static FILE *fmu_open_file(const char *path)
{
    wchar_t *wide = fmu_wide(path);
    FILE *file = wide ? _wfopen(wide, L"rb") : NULL;
    free(wide);
    return file;
}

static unsigned long fmu_own_id(void) { return GetCurrentProcessId(); }

static bool fmu_environment(const char *name, char *value, size_t size)
{
    wchar_t *wide_name = fmu_wide(name), *wide = fmu_wide("");
    bool found = wide_name && wide && GetEnvironmentVariableW(wide_name, wide, FMU_MAX_WIDE) &&
                 WideCharToMultiByte(CP_UTF8, 0, wide, -1, value, (int)size, NULL, NULL);
    free(wide_name);
    free(wide);
    return found;
}

/* The program's full path. Windows itself would look in the current folder before PATH. */
static wchar_t *fmu_find_program(const char *name)
{
    wchar_t *wide = fmu_wide(name), *folders = fmu_wide("."), *found = fmu_wide("");
    bool ok = wide && folders && found;
    if (ok && !strchr(name, '/') && !strchr(name, '\\'))
        ok = GetEnvironmentVariableW(L"PATH", folders, FMU_MAX_WIDE) != 0;
    if (!ok || !SearchPathW(folders, wide, L".exe", FMU_MAX_WIDE, found, NULL)) {
        free(found);
        found = NULL;
    }
    free(wide);
    free(folders);
    return found;
}

/* No argument has a quote in it, or ends in a backslash. */
static wchar_t *fmu_command_line(const wchar_t *program, const char *const arguments[])
{
    wchar_t *line = fmu_wide("");
    for (int n = 0; line && arguments[n]; n++) {
        wchar_t *argument = fmu_wide(arguments[n]);
        const wchar_t *word = n ? argument : program;
        if (word && wcslen(line) + wcslen(word) + 4 < FMU_MAX_WIDE)
            wcscat(wcscat(wcscat(line, n ? L" \"" : L"\""), word), L"\"");
        free(argument);
    }
    return line;
}

/* The child inherits these two handles and no other. */
static bool fmu_create_process(const wchar_t *program, wchar_t *line, HANDLE ends[2],
                               PROCESS_INFORMATION *created)
{
    STARTUPINFOEXW startup = {.StartupInfo = {.cb = sizeof startup, .dwFlags = STARTF_USESTDHANDLES}};
    startup.StartupInfo.hStdInput = ends[0];
    startup.StartupInfo.hStdOutput = startup.StartupInfo.hStdError = ends[1];
    SIZE_T size = 0;
    InitializeProcThreadAttributeList(NULL, 1, 0, &size);
    LPPROC_THREAD_ATTRIBUTE_LIST list = startup.lpAttributeList = malloc(size);
    bool ok = list && InitializeProcThreadAttributeList(list, 1, 0, &size);
    if (ok) {
        DWORD flags = CREATE_NO_WINDOW | CREATE_SUSPENDED | EXTENDED_STARTUPINFO_PRESENT;
        ok = SetHandleInformation(ends[0], HANDLE_FLAG_INHERIT, HANDLE_FLAG_INHERIT) &&
             SetHandleInformation(ends[1], HANDLE_FLAG_INHERIT, HANDLE_FLAG_INHERIT) &&
             UpdateProcThreadAttribute(list, 0, PROC_THREAD_ATTRIBUTE_HANDLE_LIST, ends,
                                       2 * sizeof *ends, NULL, NULL) &&
             CreateProcessW(program, line, NULL, NULL, TRUE, flags, NULL, NULL,
                            &startup.StartupInfo, created);
        DeleteProcThreadAttributeList(list);
    }
    free(list);
    return ok;
}

static void fmu_close_handle(HANDLE handle)
{
    if (handle) CloseHandle(handle);
}

/* `arguments` ends with NULL. The first is a path, or a name to look up in PATH. */
static bool fmu_child_start(fmu_child *child, const char *const arguments[])
{
    HANDLE ends[2] = {NULL, NULL};
    PROCESS_INFORMATION created;
    *child = (fmu_child){NULL, NULL, NULL, NULL};
    wchar_t *program = fmu_find_program(arguments[0]);
    wchar_t *line = program ? fmu_command_line(program, arguments) : NULL;
    bool ok = line && CreatePipe(&ends[0], &child->input, NULL, 65536) &&
              CreatePipe(&child->output, &ends[1], NULL, 65536) &&
              fmu_create_process(program, line, ends, &created);
    free(program);
    free(line);
    fmu_close_handle(ends[0]);
    fmu_close_handle(ends[1]);
    if (!ok) {
        fmu_close_handle(child->input);
        fmu_close_handle(child->output);
        return false;
    }
    /* Windows closes the job when the host ends, however it ends, and that kills the child. */
    JOBOBJECT_EXTENDED_LIMIT_INFORMATION limits = {
        .BasicLimitInformation = {.LimitFlags = JOB_OBJECT_LIMIT_KILL_ON_JOB_CLOSE}};
    child->process = created.hProcess;
    child->job = CreateJobObjectW(NULL, NULL);
    SetInformationJobObject(child->job, JobObjectExtendedLimitInformation, &limits, sizeof limits);
    AssignProcessToJobObject(child->job, child->process);
    ResumeThread(created.hThread);
    CloseHandle(created.hThread);
    return true;
}

/* Each gives the number of bytes moved, or 0 if the child has gone. */

static size_t fmu_child_write(fmu_child *child, const void *data, size_t size)
{
    DWORD done;
    return WriteFile(child->input, data, (DWORD)size, &done, NULL) ? done : 0;
}

static size_t fmu_child_read(fmu_child *child, void *data, size_t size)
{
    DWORD done;
    return ReadFile(child->output, data, (DWORD)size, &done, NULL) ? done : 0;
}

/* The child ends when its input does. One that has not after two seconds is killed. */
static void fmu_child_stop(fmu_child *child)
{
    CloseHandle(child->input);
    CloseHandle(child->output);
    if (WaitForSingleObject(child->process, 2000)) TerminateProcess(child->process, 1);
    CloseHandle(child->process);
    fmu_close_handle(child->job);
}
