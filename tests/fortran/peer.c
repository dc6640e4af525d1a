/*
 * Random programs against gfortran. FORTRAN_PROGRAMS says how many, FORTRAN_SEED which is the
 * first, and FORTRAN_KEEP names a file to leave the last in.
 */
#include "tests/fortran/jobs.h"
#include "tests/fortran/random_program.h"
#include "tests/support/shell.h"

enum {
    USUAL_PROGRAMS = 3,
    LEAST_VALUES = 120, /* the main program shows 20, six times */
    /* In units of the last place printed: 1E-12 for a real, and 1E-24 for double precision. */
    TOLERANCE = 100,
};

static int setting(const char *name, int usual)
{
    const char *value = getenv(name);

    return value ? atoi(value) : usual;
}

/* The number without its point; T and F count as digits. */
static __int128 digits_of(const char *word, size_t length)
{
    __int128 number = 0;

    for (size_t i = 0; i < length; i++)
        if (word[i] != '-' && word[i] != '.')
            number = number * 10 + (word[i] - '0');
    return *word == '-' ? -number : number;
}

static void compare(int seed, const char *ours, const char *theirs)
{
    static const char blanks[] = " \n\f";
    int count = 0;

    for (;; count++) {
        ours += strspn(ours, blanks);
        theirs += strspn(theirs, blanks);
        if (!*ours && !*theirs)
            break;

        size_t our_length = strcspn(ours, blanks), their_length = strcspn(theirs, blanks);
        __int128 gap = digits_of(ours, our_length) - digits_of(theirs, their_length);
        int allowed = memchr(theirs, '.', their_length) ? TOLERANCE : 0;

        if (!*ours || !*theirs || *ours == '*' || gap > allowed || gap < -allowed)
            ck_abort_msg("seed %d, value %d: %.*s, but gfortran has %.*s", seed, count,
                         (int)our_length, ours, (int)their_length, theirs);
        ours += our_length;
        theirs += their_length;
    }
    ck_assert_int_ge(count, LEAST_VALUES);
}

TEST_RANGE(random_programs_agree_with_gfortran, setting("FORTRAN_SEED", 1),
           setting("FORTRAN_PROGRAMS", USUAL_PROGRAMS))
{
    struct buffer cards = {0};

    random_program((uint64_t)_i, &cards);
    if (getenv("FORTRAN_KEEP"))
        test_write_file(getenv("FORTRAN_KEEP"), buffer_text(&cards));
    test_write_file("random.f", buffer_text(&cards));

    /* These make REAL 53 bits long and DOUBLE PRECISION 113, both longer than the 6600's. */
    const char *theirs = shell_ok("gfortran -w -std=legacy -fdefault-real-8 -fdefault-integer-8 "
                                  "-fno-sign-zero -o random random.f && ./random");

    compare(_i, run_program(buffer_text(&cards)), theirs);
    buffer_free(&cards);
}
