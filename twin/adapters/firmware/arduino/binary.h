/* B0 to B11111111: each step adds one digit to the name and to the value. */
#ifndef Binary_h
#define Binary_h

#define TWIN_BITS_0(name, value) name = value,
#define TWIN_BITS_1(name, value) TWIN_BITS_0(name, value) TWIN_BITS_0(name##0, 2 * (value)) TWIN_BITS_0(name##1, 2 * (value) + 1)
#define TWIN_BITS_2(name, value) TWIN_BITS_0(name, value) TWIN_BITS_1(name##0, 2 * (value)) TWIN_BITS_1(name##1, 2 * (value) + 1)
#define TWIN_BITS_3(name, value) TWIN_BITS_0(name, value) TWIN_BITS_2(name##0, 2 * (value)) TWIN_BITS_2(name##1, 2 * (value) + 1)
#define TWIN_BITS_4(name, value) TWIN_BITS_0(name, value) TWIN_BITS_3(name##0, 2 * (value)) TWIN_BITS_3(name##1, 2 * (value) + 1)
#define TWIN_BITS_5(name, value) TWIN_BITS_0(name, value) TWIN_BITS_4(name##0, 2 * (value)) TWIN_BITS_4(name##1, 2 * (value) + 1)
#define TWIN_BITS_6(name, value) TWIN_BITS_0(name, value) TWIN_BITS_5(name##0, 2 * (value)) TWIN_BITS_5(name##1, 2 * (value) + 1)
#define TWIN_BITS_7(name, value) TWIN_BITS_0(name, value) TWIN_BITS_6(name##0, 2 * (value)) TWIN_BITS_6(name##1, 2 * (value) + 1)

enum { TWIN_BITS_7(B0, 0) TWIN_BITS_7(B1, 1) };

#endif
