/* What later FORTRANs added, so that it can be refused by name. */
#include "lib/base/alloc.h"
#include "tools/fortran/parser.h"

#include <stdio.h>

static const char fortran_77[] = "FORTRAN 77", fortran_90[] = "Fortran 90",
                  cdc[] = "a CDC extension that this compiler lacks";

/* The statement is known by its name without the blanks. A longer name stands first. */
static const struct {
    const char *name, *language;
} statements[] = {
    {"CHARACTER", fortran_77},
    {"IMPLICIT NONE", fortran_90},
    {"IMPLICIT", fortran_77},
    {"PARAMETER", fortran_77},
    {"SAVE", fortran_77},
    {"INTRINSIC", fortran_77},
    {"ENTRY", fortran_77},
    {"ELSE IF", fortran_77},
    {"ELSE", fortran_77},
    {"END IF", fortran_77},
    {"OPEN", fortran_77},
    {"CLOSE", fortran_77},
    {"INQUIRE", fortran_77},
    {"DO WHILE", fortran_90},
    {"DOUBLE COMPLEX", fortran_90},
    {"END DO", fortran_90},
    {"END PROGRAM", fortran_90},
    {"END SUBROUTINE", fortran_90},
    {"END FUNCTION", fortran_90},
    {"END SELECT", fortran_90},
    {"END MODULE", fortran_90},
    {"INCLUDE", fortran_90},
    {"MODULE", fortran_90},
    {"USE", fortran_90},
    {"CONTAINS", fortran_90},
    {"INTERFACE", fortran_90},
    {"RECURSIVE", fortran_90},
    {"SELECT CASE", fortran_90},
    {"CASE", fortran_90},
    {"CYCLE", fortran_90},
    {"EXIT", fortran_90},
    {"WHERE", fortran_90},
    {"ALLOCATE", fortran_90},
    {"DEALLOCATE", fortran_90},
    {"NAMELIST", fortran_90},
    {"ENCODE", cdc},
    {"DECODE", cdc},
    {"BUFFER IN", cdc},
    {"BUFFER OUT", cdc},
    {"OVERLAY", cdc},
};

static bool begins_with_name(const char *text, const char *name)
{
    for (; *name; name++)
        if (*name != ' ' && *text++ != *name)
            return false;
    return true;
}

bool fortran_refuse_later_statement(struct cursor *cursor)
{
    if (strstr(cursor->at, "::") && !cursor_sees(cursor, "CHARACTER")) {
        cursor_refuse(cursor, "a declaration with :: is %s", fortran_90);
        return true;
    }
    if (fortran_is_assignment(cursor))
        return false;
    for (size_t i = 0; i < COUNT_OF(statements); i++)
        if (begins_with_name(cursor->at, statements[i].name)) {
            cursor_refuse(cursor, "%s is %s", statements[i].name, statements[i].language);
            return true;
        }
    return false;
}

bool fortran_is_later_function(const char *name)
{
    static const char functions[] =
        " ANINT CHAR DACOS DASIN DCOSH DDIM DINT DNINT DPROD DSINH DTAN DTANH ICHAR IDNINT INDEX"
        " LEN LGE LGT LLE LLT LOG LOG10 MAX MIN NINT ";
    char word[NAME_BYTES + 2];

    snprintf(word, sizeof word, " %s ", name);
    return strstr(functions, word);
}
