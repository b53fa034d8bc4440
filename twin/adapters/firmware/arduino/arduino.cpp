#include "Arduino.h"

#include <random>

#include "twin_hal.h"

extern "C" bool twin_hal_is_wired(const char *pin);
extern "C" void twin_hal_mask_interrupts(bool masked);

namespace {

const double ADC_VOLTS = 5, FAST_PWM_HZ = 16e6 / 64 / 256, PHASE_CORRECT_PWM_HZ = 16e6 / 64 / 510;

bool latched[256]; /* what a pin that is wired to nothing reads */
std::minstd_rand generator;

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

} // namespace

HardwareSerial Serial;

void pinMode(uint8_t pin, uint8_t mode) { latched[pin] |= mode == INPUT_PULLUP; }

void digitalWrite(uint8_t number, uint8_t level)
{
    Pin pin(number);
    latched[number] = level;
    pin.is_wired ? twin_gpio_write(pin.name, level) : twin_delay_ns(0);
}

int digitalRead(uint8_t number)
{
    Pin pin(number);
    return pin.is_wired ? twin_gpio_read(pin.name) : (twin_delay_ns(0), latched[number]);
}

void analogWrite(uint8_t pin, int of_255)
{
    if (of_255 <= 0 || of_255 >= 255)
        digitalWrite(pin, of_255 > 0);
    else
        clock_on(pin, pin == 5 || pin == 6 ? FAST_PWM_HZ : PHASE_CORRECT_PWM_HZ, of_255 / 255.0);
}

int analogRead(uint8_t number)
{
    Pin pin(number < 8 ? number + A0 : number);
    double counts = pin.is_wired ? twin_adc_read(pin.name) / ADC_VOLTS * 1024 : (twin_delay_ns(0), 0);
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

void tone(uint8_t pin, unsigned int hertz) { clock_on(pin, hertz, 0.5); }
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
void delayMicroseconds(unsigned int us) { twin_delay_us(us); }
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

long random(long end) { return end > 0 ? generator() % end : 0; }
long random(long start, long end) { return start + random(end - start); }
void randomSeed(unsigned long seed) { generator.seed(seed); }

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
