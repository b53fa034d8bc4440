/* The tables that tie an FMU's variables to a chip's generated C. */
#ifndef FMU_CHIP_H
#define FMU_CHIP_H

#include <stddef.h>

#include "fmu_model.h"
#include "twin_runtime.h"

typedef enum {
    /* inputs */
    FMU_SENSE,
    FMU_FITTED_SENSE, /* while it is negative, the circuit's constant at `other` */
    FMU_PIN,          /* its drive is at `offset`, and the pin itself at `other` */
    FMU_PIN_OPEN,     /* these three follow their pin */
    FMU_PIN_HERTZ,
    FMU_PIN_DUTY,
    /* parameters; `offset` is into the settings */
    FMU_PART,
    FMU_PARAM,
    FMU_READING,
    FMU_CORNER,
    FMU_BUFFERED_PWM,
    /* what the chip works out */
    FMU_OUTPUT,
    FMU_INVERTED_OUTPUT,
    FMU_COUNTER,
    FMU_STATE,
    FMU_DEADLINE
} fmu_role;

typedef struct {
    const char *name;
    fmu_type type;
    fmu_role role;
    size_t offset, other;
    double start;
    const char *start_text;
    const char *words; /* a parameter's unit; or its choices, each ending in a newline */
    double corners[3];
} fmu_variable;

#endif
