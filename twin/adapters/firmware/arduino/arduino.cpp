#include "Arduino.h"

#include "twin_hal.h"

extern "C" bool twin_hal_is_wired(const char *pin);
extern "C" bool twin_hal_set_direction(const char *pin, bool is_output);
extern "C" void twin_hal_notice(const char *text);
extern "C" void twin_hal_mask_interrupts(bool masked);

namespace {

const double FAST_PWM_HZ = 16e6 / 64 / 256, PHASE_CORRECT_PWM_HZ = 16e6 / 64 / 510;

const int LONGEST_DELAY_US = 16383;

bool latched[256]; /* what a pin that is wired to nothing reads */
bool is_output[256];
uint64_t random_state = 1;
double adc_volts = 5;

/* A pin's number as text, which the host looks up in the pin map. */
struct Pin {
    char name[4];
    bool is_wired;
    explicit Pin(uint8_t number)
    {
        snprintf(name, sizeof name, "%u", number);
        is_wired = twin_hal_is_wired(name);
    }
};

uint8_t pin_of(uint8_t interrupt) { return interrupt < 2 ? interrupt + 2 : interrupt - 2; }

void clock_on(uint8_t number, double hertz, double duty)
{
    Pin pin(number);
    if (pin.is_wired)
        twin_pwm_set(pin.name, hertz, duty);
}

void notice(const char *format, int number)
{
    char text[160];
    snprintf(text, sizeof text, format, number);
    twin_hal_notice(text);
}

void set_direction(uint8_t number, bool output)
{
    Pin pin(number);
    is_output[number] = output;
    if (pin.is_wired)
        twin_hal_set_direction(pin.name, output);
}

} // namespace

HardwareSerial Serial;

int twin_sketch_is_in_setup;

extern "C" void twin_sketch_main(void)
{
    static bool has_started;
    if (!has_started) {
        has_started = twin_sketch_is_in_setup = true;
        setup();
        twin_sketch_is_in_setup = false;
    }
    for (;;)
        loop();
}

void pinMode(uint8_t pin, uint8_t mode)
{
    bool starts_to_drive = mode == OUTPUT && !is_output[pin];
    set_direction(pin, mode == OUTPUT);
    if (mode != OUTPUT)
        latched[pin] = mode == INPUT_PULLUP;
    else if (starts_to_drive)
        digitalWrite(pin, latched[pin]);
}

void digitalWrite(uint8_t number, uint8_t level)
{
    Pin pin(number);
    latched[number] = level;
    /* On an input this switches the pull-up, which the chip's own output overrides. */
    bool drives = pin.is_wired && (is_output[number] || twin_hal_set_direction(pin.name, false));
    drives ? twin_gpio_write(pin.name, level) : twin_delay_ns(0);
}

int digitalRead(uint8_t number)
{
    Pin pin(number);
    return pin.is_wired ? twin_gpio_read(pin.name) : (twin_delay_ns(0), latched[number]);
}

void analogWrite(uint8_t pin, int of_255)
{
    if (!is_output[pin])
        set_direction(pin, true);
    if (of_255 < 0 || of_255 > 255)
        notice("analogWrite on pin %d is given a value outside 0 to 255: the twin clips it, and an Uno does not", pin);
    else if (of_255 % 255 && pin != 3 && pin != 5 && pin != 6 && (pin < 9 || pin > 11) && Pin(pin).is_wired)
        notice("analogWrite dims on pin %d here, but an Uno has no PWM there and gives a plain level", pin);
    if (of_255 <= 0 || of_255 >= 255)
        digitalWrite(pin, of_255 > 0);
    else if (pin == 5 || pin == 6)
        clock_on(pin, FAST_PWM_HZ, (of_255 + 1) / 256.0);
    else
        clock_on(pin, PHASE_CORRECT_PWM_HZ, of_255 / 255.0);
}

void analogReference(uint8_t source)
{
    adc_volts = source == INTERNAL ? 1.1 : 5;
    if (source == EXTERNAL)
        twin_hal_notice("analogReference(EXTERNAL) is taken as 5 V");
}

int analogRead(uint8_t number)
{
    Pin pin(number < 8 ? number + A0 : number);
    double counts = pin.is_wired ? twin_adc_read(pin.name) / adc_volts * 1024 : (twin_delay_ns(0), 0);
    return constrain(counts, 0, 1023);
}

void shiftOut(uint8_t data_pin, uint8_t clock_pin, uint8_t order, uint8_t value)
{
    for (int n = 0; n < 8; n++) {
        digitalWrite(data_pin, bitRead(value, order == LSBFIRST ? n : 7 - n));
        digitalWrite(clock_pin, HIGH);
        digitalWrite(clock_pin, LOW);
    }
}

void tone(uint8_t pin, unsigned int hertz) { set_direction(pin, true), clock_on(pin, hertz, 0.5); }
void noTone(uint8_t pin) { digitalWrite(pin, LOW); }

unsigned long pulseIn(uint8_t pin, uint8_t level, unsigned long timeout_us)
{
    uint64_t end_ns = twin_time_ns() + timeout_us * UINT64_C(1000), began_ns = 0, now_ns = 0;
    for (bool in_pulse : {true, false, true}) {
        began_ns = now_ns;
        while ((digitalRead(pin) == level) == in_pulse)
            if (twin_time_ns() > end_ns)
                return 0;
        now_ns = twin_time_ns();
    }
    return (now_ns - began_ns) / 1000;
}

void delay(unsigned long ms) { twin_delay_ms(ms); }

void delayMicroseconds(unsigned int us)
{
    if (us > LONGEST_DELAY_US)
        notice("delayMicroseconds waits in full here, but on an Uno it overflows above %d and returns early", LONGEST_DELAY_US);
    twin_delay_us(us);
}

void _delay_ms(double ms) { _delay_us(ms * 1000); }
void _delay_us(double us) { twin_delay_ns(us > 0 ? llround(us * 1000) : 0); }
__attribute__((weak)) void yield(void) {}
unsigned long millis(void) { return twin_time_ms(); }
unsigned long micros(void) { return twin_time_us(); }

void attachInterrupt(uint8_t interrupt, void (*handler)(void), int edge)
{
    Pin pin(pin_of(interrupt));
    if (pin.is_wired)
        twin_gpio_on_edge(pin.name, edge == RISING ? TWIN_RISING : edge == CHANGE ? TWIN_BOTH : TWIN_FALLING, handler);
}

void detachInterrupt(uint8_t interrupt) { attachInterrupt(interrupt, nullptr, CHANGE); }
void interrupts(void) { twin_hal_mask_interrupts(false); }
void noInterrupts(void) { twin_hal_mask_interrupts(true); }

long random(long end)
{
    random_state = random_state * 16807 % INT32_MAX; /* Park and Miller's generator */
    return end > 0 ? random_state % end : 0;
}

long random(long start, long end) { return start + random(end - start); }
void randomSeed(unsigned long seed) { random_state = seed % INT32_MAX ? seed % INT32_MAX : random_state; }

String::String(double number, int decimals)
{
    char text[64];
    snprintf(text, sizeof text, "%.*f", decimals, number);
    assign(text);
}

std::string String::digits(long long number, int base)
{
    if (base == DEC || base < 2 || base > 16)
        return std::to_string(number);
    std::string text;
    for (uint32_t rest = number; rest || text.empty(); rest /= base)
        text.insert(0, 1, "0123456789ABCDEF"[rest % base]);
    return text;
}

size_t HardwareSerial::print(const String &text)
{
    fputs(text.c_str(), stdout);
    fflush(stdout);
    return text.size();
}
