/*
 * FORTRAN's run-time library: 6600 code, assembled at build time from the COMPASS source here, and
 * the rules by which compiled code calls it.
 *
 * VALUES. DOUBLE PRECISION is the upper word, then the lower, whose exponent is 48 less. COMPLEX is
 * the real part, then the imaginary. LOGICAL is true if negative. Hollerith text is ten characters
 * to a word, filled with blanks. A zero may have either sign.
 *
 * CALLS. Every call is an RJ, and may change every register. The RJ stands in the upper half of its
 * word; the lower half holds the number of the source card, for the dayfile's messages.
 *
 * SUBPROGRAMS, in FORTRAN, in ASCENT and here (SQRT, DSIN, CABS, SECOND, EXIT, CHAIN and so on).
 * B1 to B6 hold the addresses of the first six arguments. With n arguments, the caller stores the
 * address of argument k, for k above 6, in the word n + 1 - k before the entry word. A function
 * leaves its value in X6, with a second word in X7. CHAIN's argument is a word that holds the
 * segment's name from the left, filled with blanks or zeros.
 *
 * OPERATORS take the left operand in X1 (and X2) and the right in X3 (and X4), and give X6 (and
 * X7). DADD. DSUB. DMUL. DDIV.       double precision CMUL. CDIV.                   complex IPOWI.
 * RPOWI. DPOWI. CPOWI.   an integer, real, double or complex base to an integer power RPOWR. DPOWD.
 * real to real, and double to double
 *
 * INPUT AND OUTPUT. X1 is the unit: its number, or the name INPUT, OUTPUT or PUNCH from the left
 * and filled with zeros.
 *   RDFMT. WRFMT.    begin a formatted READ or WRITE. B1 is the address of the FORMAT's text, as
 *                    it was written, from its opening parenthesis, ten characters to a word
 *   RDBIN. WRBIN.    begin an unformatted one
 *   ITEM.            transfers the B2 words at B1; a complex value is two words
 *   DITEM.           transfers the B2 double precision values at B1
 *   IOEND.           ends the statement
 *   REWIND. BACKSP. ENDFIL.
 *   IFEOF.           X6 is 1 if the unit's last READ met the end of its data, else 0. In a program
 *                    that loads neither this nor the function EOF, such a READ is an error
 *
 * CONTROL.
 *   START.           the first instruction of a main program calls this, with A0 as it was loaded
 *   RESUME.          and that of a SEGMENT, this
 *   STOP. PAUSE.     X1 is the text of the number, from the left and filled with zeros, or 0.
 *                    The END of a main program or segment is a STOP with 0
 *   FAULT.           aborts the job. B1 is the address of the cause: a coded line of at most 48
 *                    characters, of codes 01 to 57
 *
 * THE FIELD, from RA up:
 *   the image, as tools/compass/compass.h describes it. Its file list has a word for each file on
 *       the PROGRAM card, but none for a synonym such as TAPE5=INPUT: the name, and address 0. With
 *       no files on the card, or no card, the list is INPUT and OUTPUT. Code starts at 100B or
 * above free words, from the top of which a file takes its buffer when it is first used blank
 * common, which is no part of the image, so that it outlasts a CHAIN FORTRAN_TOP_WORDS for the
 * library
 *
 * THE LINKER defines these for the library:
 *   FILES.    a table with a word for each name on the card, synonyms too, ended by a zero word:
 *             the name in the top 42 bits, and the address of its file's word in the file list.
 *             Any other unit n is the file TAPEn, except that 5 is INPUT and 6 is OUTPUT
 *   FREE.     the image's length
 *   FIELD.    the field length that the program is linked for
 *   COMMON.   FIELD. less FORTRAN_TOP_WORDS, less the length of blank common
 *   BUFFER.   not an address but the length of a buffer
 */
#pragma once

#include "tools/compass/module.h"

enum {
    FORTRAN_TOP_WORDS = 010,
    FORTRAN_BUFFER_WORDS = 01001,   /* the least that holds a block of tape, and the default */
    FORTRAN_FILE_EXTRA_WORDS = 030, /* what a file takes beyond its buffer, at most */
};

/*
 * A program loads a module when it needs one of its entries. Names that end in a period are the
 * library's own. A module never calls another by a name without one, so a user's SIN or EXIT
 * changes nothing here; where both are loaded, the user's name wins.
 */
extern const struct module fortran_library_modules[];
extern const size_t fortran_library_module_count;
