/*
 * Random FORTRAN 66 programs whose results do not depend on the machine, beyond its rounding. They
 * print integers, T and F, reals with 14 places and double precision numbers with 26.
 */
#pragma once

#include "lib/base/buffer.h"

void random_program(uint64_t seed, struct buffer *cards);
