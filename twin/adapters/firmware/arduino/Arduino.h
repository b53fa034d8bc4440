/* The Arduino core, as an Uno has it, on twin_hal.h. `boot(twin, pins=...)` wires its pins. */
#ifndef Arduino_h
#define Arduino_h

/* Sketches use these names, which the host's C library has and an AVR's does not. */
#define gamma twin_host_gamma
#define index twin_host_index
#define y0 twin_host_y0
#define y1 twin_host_y1
#include <ctype.h>
#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#undef gamma
#undef index
#undef y0
#undef y1

#include "binary.h"

typedef uint8_t byte;
typedef uint16_t word;
typedef char __FlashStringHelper;

enum { LOW, HIGH };
enum { INPUT, OUTPUT, INPUT_PULLUP };
enum { CHANGE = 1, FALLING, RISING };
enum { EXTERNAL, DEFAULT, INTERNAL = 3 };
enum { LSBFIRST, MSBFIRST };
enum { BIN = 2, OCT = 8, DEC = 10, HEX = 16 };
enum { LED_BUILTIN = 13, A0, A1, A2, A3, A4, A5, A6, A7 };

#define F_CPU 16000000UL
#define PI 3.14159265358979323846
#define HALF_PI (PI / 2)
#define TWO_PI (PI * 2)
#define DEG_TO_RAD (PI / 180)
#define RAD_TO_DEG (180 / PI)
#define radians(x) ((x) * DEG_TO_RAD)
#define degrees(x) ((x) * RAD_TO_DEG)
#define PROGMEM
#define PSTR(text) (text)
#define F(text) (text)
#define pgm_read_byte(address) (*(const uint8_t *)(address))
#define pgm_read_word(address) (*(const uint16_t *)(address))
#define pgm_read_dword(address) (*(const uint32_t *)(address))
#define pgm_read_float(address) (*(const float *)(address))
#define pgm_read_byte_near pgm_read_byte
#define pgm_read_word_near pgm_read_word
#define cli() noInterrupts()
#define sei() interrupts()
#define _BV(n) (1 << (n))
#define isDigit(letter) (isdigit(letter) != 0)
#define constrain(x, low, high) ((x) < (low) ? (low) : (x) > (high) ? (high) : (x))
#define sq(x) ((x) * (x))
#define bit(n) (1UL << (n))
#define bitRead(x, n) (((x) >> (n)) & 1)
#define bitSet(x, n) ((x) |= bit(n))
#define bitClear(x, n) ((x) &= ~bit(n))
#define bitWrite(x, n, on) ((on) ? bitSet(x, n) : bitClear(x, n))
#define lowByte(x) ((uint8_t)(x))
#define highByte(x) ((uint8_t)((x) >> 8))
/* Interrupts 0 and 1 are the Uno's, on pins 2 and 3. Here any pin can have one. */
#define digitalPinToInterrupt(pin) ((pin) + 2)

#ifdef __cplusplus
extern "C" {
#else
#include <stdbool.h>
#endif

typedef bool boolean;

void setup(void);
void loop(void);

void pinMode(uint8_t pin, uint8_t mode);
void digitalWrite(uint8_t pin, uint8_t level);
int digitalRead(uint8_t pin);
void analogWrite(uint8_t pin, int of_255);
int analogRead(uint8_t pin);
void analogReference(uint8_t source);
void shiftOut(uint8_t data_pin, uint8_t clock_pin, uint8_t order, uint8_t value);

void delay(unsigned long ms);
void delayMicroseconds(unsigned int us);
void _delay_ms(double ms);
void _delay_us(double us);
void yield(void);
unsigned long millis(void);
unsigned long micros(void);

void attachInterrupt(uint8_t interrupt, void (*handler)(void), int edge);
void detachInterrupt(uint8_t interrupt);
void interrupts(void);
void noInterrupts(void);

#ifdef __cplusplus
}

#include <string>
#include <type_traits>

template <class A, class B> auto min(A a, B b) -> decltype(a + b) { return b < a ? b : a; }
template <class A, class B> auto max(A a, B b) -> decltype(a + b) { return a < b ? b : a; }

inline long map(long x, long from_low, long from_high, long to_low, long to_high)
{
    return (x - from_low) * (to_high - to_low) / (from_high - from_low) + to_low;
}

inline uint16_t makeWord(uint16_t value) { return value; }
inline uint16_t makeWord(uint8_t high, uint8_t low) { return high << 8 | low; }
#define word(...) makeWord(__VA_ARGS__)

long random(long end);
long random(long start, long end);
void randomSeed(unsigned long seed);
void tone(uint8_t pin, unsigned int hertz);
void noTone(uint8_t pin);
unsigned long pulseIn(uint8_t pin, uint8_t level, unsigned long timeout_us = 1000000);

class String : public std::string {
public:
    String(const char *text = "") : std::string(text) {}
    String(const std::string &text) : std::string(text) {}
    String(char letter) : std::string(1, letter) {}
    String(double number, int decimals = 2);
    template <class T, class = typename std::enable_if<std::is_integral<T>::value || std::is_enum<T>::value>::type>
    String(T number, int base = DEC) : std::string(digits((long long)number, base)) {}
    template <class T> String operator+(const T &more) const { return String(*this) += more; }
    template <class T> String &operator+=(const T &more) { return append(String(more)), *this; }
    long toInt() const { return atol(c_str()); }
    float toFloat() const { return atof(c_str()); }
    char charAt(size_t at) const { return at < size() ? (*this)[at] : 0; }
    int indexOf(const String &part, size_t from = 0) const { return (int)find(part, from); }
    bool equals(const String &other) const { return !compare(other); }
    bool startsWith(const String &part) const { return !rfind(part, 0); }
    String substring(size_t from, size_t to = npos) const { return from < size() ? substr(from, to - from) : ""; }
    void trim() { erase(find_last_not_of(" \t\r\n") + 1).erase(0, find_first_not_of(" \t\r\n")); }
    void toLowerCase() { for (char &letter : *this) letter = tolower(letter); }
    void toUpperCase() { for (char &letter : *this) letter = toupper(letter); }

private:
    static std::string digits(long long number, int base);
};

/* It writes to standard output, which takes no time, and never receives anything. */
struct HardwareSerial {
    void begin(unsigned long) {}
    void flush() {}
    int available() { return 0; }
    int read() { return -1; }
    size_t write(uint8_t letter) { return print((char)letter); }
    template <class T> size_t write(const T *text) { return print((const char *)text); }
    int peek() { return -1; }
    long parseInt() { return time_out(), 0; }
    float parseFloat() { return time_out(), 0; }
    String readString() { return time_out(), ""; }
    String readStringUntil(char) { return readString(); }
    void setTimeout(unsigned long ms) { timeout_ms = ms; }
    size_t print(const String &text);
    template <class T> size_t print(T number, int format) { return print(String(number, format)); }
    size_t println() { return print("\n"); }
    template <class... T> size_t println(T... what) { size_t n = print(what...); return n + println(); }
    explicit operator bool() const { return true; }

private:
    unsigned long timeout_ms = 1000;
    void time_out() { delay(timeout_ms); }
};
extern HardwareSerial Serial;

#endif
#endif
