/* What firmware calls to reach the twin. Pins have the datasheet's names: "EN", "PWM", "FAULT".
 *
 * Time is virtual. It passes in the delays, and by a microsecond or so in every other call, and
 * in a busy wait. A call that the twin refuses does not return: the test gets the error.
 */
#ifndef TWIN_HAL_H
#define TWIN_HAL_H

#include <stdbool.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef enum { TWIN_RISING = 1, TWIN_FALLING = 2, TWIN_BOTH = 3 } twin_edge;

/* Writing a level stops any PWM on that pin at once. */
void twin_gpio_write(const char *pin, bool high);
bool twin_gpio_read(const char *pin);

/* Run a handler on an edge, or with NULL no longer. Handlers do not interrupt each other. */
void twin_gpio_on_edge(const char *pin, twin_edge edge, void (*handler)(void));

/* Duty is from 0 to 1. As in a timer, a change waits for the running period to end. */
void twin_pwm_set(const char *pin, double hertz, double duty);

/* Any analog signal, in volts, amperes or degrees Celsius; and volts onto a pin such as ADIM. */
double twin_adc_read(const char *signal);
void twin_dac_write(const char *pin, double volts);

void twin_delay_ns(uint64_t ns);
void twin_delay_us(uint32_t us);
void twin_delay_ms(uint32_t ms);

/* The twin's time. The 32-bit counts wrap, as a tick counter does. */
uint64_t twin_time_ns(void);
uint32_t twin_time_us(void);
uint32_t twin_time_ms(void);

#ifdef __cplusplus
}
#endif
#endif
