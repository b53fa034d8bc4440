/* A Windows program that runs the Linux program PROGRAM in its place, under Wine.
 *
 * test_under_wine.sh makes cc.exe and zig.exe from it, so that Windows Python can cross-compile.
 */
#include <fcntl.h>
#include <io.h>
#include <stdio.h>
#include <windows.h>

static void *wine_function(const char *library, const char *name)
{
    return (void *)GetProcAddress(GetModuleHandleA(library), name);
}

/* In UTF-8, and as Linux writes it if it is a path or an -I option. */
static char *for_host(const wchar_t *word)
{
    char *(*unix_name)(const wchar_t *) = wine_function("kernel32", "wine_get_unix_file_name");
    char *text = malloc(4 * wcslen(word) + 4096);
    int is_include = !wcsncmp(word, L"-I", 2);
    const wchar_t *path = word + 2 * is_include;
    char *found = wcschr(path, '\\') || (path[0] && path[1] == ':') ? unix_name(path) : NULL;
    if (found)
        sprintf(text, "%s%s", is_include ? "-I" : "", found);
    else
        WideCharToMultiByte(CP_UTF8, 0, word, -1, text, 4 * wcslen(word) + 1, NULL, NULL);
    return text;
}

static void pass_on(const wchar_t *path, FILE *stream)
{
    FILE *file = _wfopen(path, L"rb");
    _setmode(_fileno(stream), _O_BINARY);
    for (int byte; (byte = getc(file)) != EOF;)
        putc(byte, stream);
    fclose(file);
    DeleteFileW(path);
}

int wmain(int count, wchar_t **words)
{
    int (*spawn)(char **, int waits) = wine_function("ntdll", "__wine_unix_spawnvp");
    char **command = calloc(count + 6, sizeof *command);
    wchar_t folder[MAX_PATH], out[MAX_PATH], err[MAX_PATH];
    /* A Linux program cannot write to a Windows pipe, so its output goes through files. */
    GetTempPathW(MAX_PATH, folder);
    GetTempFileNameW(folder, L"out", 0, out);
    GetTempFileNameW(folder, L"err", 0, err);
    command[0] = "sh";
    command[1] = "-c";
    command[2] = "exec >\"$0\" 2>\"$1\"; shift; exec " PROGRAM " \"$@\"";
    command[3] = for_host(out);
    command[4] = for_host(err);
    for (int n = 1; n < count; n++)
        command[4 + n] = for_host(words[n]);
    int status = spawn(command, 1);
    pass_on(out, stdout);
    pass_on(err, stderr);
    return status;
}
