/*
 * vectors.h
 *	  Wider vector instructions, chosen when the library is loaded.
 *
 * A function so marked must give the same result with any of them: it may work on many numbers at
 * once, but its source fixes the order of each sum.
 */
#ifndef PAPECP_VECTORS_H
#define PAPECP_VECTORS_H

#include <limits.h> /* which tells the C library */

#if defined(__x86_64__) && defined(__GLIBC__) && defined(__GNUC__) && !defined(__clang__)
#define VECTORISED __attribute__((target_clones("avx2", "default")))
#else
#define VECTORISED
#endif

#endif
