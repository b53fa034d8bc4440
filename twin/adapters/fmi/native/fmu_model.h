/* What the FMI layer needs of a model: the chip's generated C, or a board in a child process. */
#ifndef FMU_MODEL_H
#define FMU_MODEL_H

#include <stdarg.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "fmi2Functions.h"

typedef enum { FMU_REAL, FMU_INTEGER, FMU_BOOLEAN, FMU_STRING } fmu_type;

typedef struct {
    fmi2CallbackLogger write;
    fmi2ComponentEnvironment environment;
    char *instance;
    bool events, warnings, errors; /* the categories that are on */
    bool warned;                   /* during this call */
} fmu_logger;

/* `status` is fmi2OK for a transition, fmi2Warning or fmi2Error. */
static void fmu_log(fmu_logger *logger, fmi2Status status, const char *format, ...);

/* Logs an error, and is false. */
#define FMU_FAIL(logger, ...) (fmu_log(logger, fmi2Error, __VA_ARGS__), false)

/* A function that fails logs why. Times are in nanoseconds from the start. What one gives the
   caller lasts until the next call. */
typedef struct fmu_model fmu_model;

static fmu_model *fmu_open(fmu_logger *logger, const char *guid, const char *resource_uri);
static void fmu_close(fmu_model *model);
static bool fmu_reset(fmu_model *model);
static bool fmu_start(fmu_model *model, double start_time);
static bool fmu_get(fmu_model *model, fmu_type type, const fmi2ValueReference references[],
                    size_t count, void *values);
static bool fmu_set(fmu_model *model, fmu_type type, const fmi2ValueReference references[],
                    size_t count, const void *values);
/* Run to `begin` as before, act on the inputs, and run to `end`. */
static bool fmu_step(fmu_model *model, int64_t begin, int64_t end);
static const void *fmu_save(fmu_model *model, size_t *size);
static bool fmu_load(fmu_model *model, const void *data, size_t size);

#endif
