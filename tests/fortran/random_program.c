/*
 * Random programs, grown from patterns. The first letter of a name gives its class:
 *
 *   I  integers under 10000          E  reals that are exact: eighths, at most 64
 *   L  logical values                R, D, C  real, double and complex values of at most 1
 *
 * Only the exact classes steer the program. Every pattern of the others keeps its value within 1
 * and does not magnify an error in its operands, so rounding errors can only add up.
 */
#include "tests/fortran/random_program.h"

#include "lib/base/alloc.h"
#include "lib/base/random.h"

#include <stdarg.h>
#include <stdbool.h>
#include <stdio.h>

enum {
    EXPRESSION_DEPTH = 4,
    PATTERNS_PER_STATEMENT = 24,
    LOOP_DEPTH = 3,
    STATEMENT_DEPTH = 4,
    FIELD_COLUMNS = 66,
};

#define CLASSES "IELRDC"
#define SCALARS "I1,E1,L1,R1,D1,C1"
#define ARGUMENTS SCALARS ",IM,EM,LM,RM,DM,CM,N"

/* In a pattern, % and a letter stand for an expression of that class. "|" parts the patterns. */
static const struct class
{
    const char *type, *constants;
    const char *plain; /* compiled without a call, so that loops of them are tight */
    const char *calling;
} classes[] = {
    {"INTEGER", "0|1|2|7|(-1)|(-13)|64|9999|NS",
     "(%I+%I)/2|(%I-%I)/2|MOD(%I*%I,9973)|%I/(IABS(%I)+1)|-%I|IABS(%I)|ISIGN(%I,%I)|IDIM(%I,%I)/2|"
     "MAX0(%I,%I,%I)|MIN0(%I,%I)|IFIX(%E)|INT(%E*%E)|MAX1(%E,%E)+0|MIN1(%E,%E)+0|MOD(%I,21)**3|"
     "MOD(8*%I+1,4096)|MOD(%I*1234567+%I,8191)",
     "MOD(%I,9)**MOD(IABS(%I),5)|IDINT(DBLE(%E)*3)"},
    {"REAL", "0.|1.|.125|(-2.5)|6.4E1|37.875",
     "AMOD(%E+%E,64.)|AMOD(%E-%I,32.)|AMOD(AINT(%E*%E),61.)|AMOD(FLOAT(%I)/8,64.)|-%E|ABS(%E)|"
     "SIGN(%E,%E)|AMOD(DIM(%E,%E),64.)|AMAX1(%E,%E)|AMIN1(%E,%E,%E)|AINT(AMAX0(%I,%I)/256.)|"
     "AINT(AMIN0(%I,%I)/512.)|AIMAG(CMPLX(%E,%E))",
     "SNGL(DMOD(DBLE(%E)+%E,7.D0))"},
    {"LOGICAL", ".TRUE.|.FALSE.",
     "%I.LT.%I|%I.LE.%I|%I.GT.0|%I.GE.0|%I.EQ.%I|%I.NE.0|0.LT.%I|%E.LT.%E|%E.GE.%E|%E.EQ.%E|"
     "%E.NE.%I|%E.LE.0.|%L.AND.%L|%L.OR.%L|.NOT.%L|%L.AND..NOT.%L.OR.%L",
     "DBLE(%E).GT.%E|DBLE(%E)+1.D-20.LE.%E"},
    {"REAL", "0.|1.|.1|(-.7)|3.14159E-1",
     "(%R+%R)/2|(%R-%R)*.5|%R*%R/2.|%R/(2.+ABS(%R))|-%R|%R**2/2|%R**5/5|%E/64|%I/1.E4|"
     "AMAX1(%R,%R)|AMIN1(%R,%R)|DIM(%R,%R)/2|SIGN(%R,%E)|REAL(%C)|AIMAG(%C)|SNGL(%D)",
     "SIN(%R)|COS(%R)|EXP(%R)/3|ALOG(%R+2)/2|ALOG10(%R+2.)|SQRT(%R+2)-1|TANH(%R)|ATAN(%R)|"
     "ATAN2(%R,%R+3)|CABS(%C)|(%R+2)**.3/2|2.**%R/2|(%R+2)**(-NS)/6|APPLY(RFUN,%R)"},
    {"DOUBLE PRECISION", "0.D0|1.D0|.1D0|(-.3333333333333333333333333333D0)",
     "-%D|DABS(%D)|DSIGN(%D,DBLE(%E))|DBLE(%E/64)",
     "(%D+%D)/2|(%D-%D)*.5|%D*%D/2|%D/(2+DABS(%D))|%D**3/3|%I/1.D4|DMAX1(%D,%D,%D)|DMIN1(%D,%D)|"
     "DSIN(%D)|DCOS(%D)|DEXP(%D)/3|DLOG(%D+2)/2|DLOG10(%D+2)|DSQRT(%D+2)-1|DATAN(%D)|"
     "DATAN2(%D,%D+3)|(%D+2)**.3D0/2"},
    {"COMPLEX", "(0.,1.)|(.6,-.7)|(-.1,0.)", "-%C|CONJG(%C)|CMPLX(%R/2,%R/2)",
     "(%C+%C)/2.|(%C-%R)*.5|%C*%C/2.|%C/(%C+3.)|%C**2/2.|CEXP(%C)/3.|CLOG(%C+3.)/2.|"
     "CSQRT(%C+3.)/2.|CSIN(%C)/2.|CCOS(%C)/2."},
};

struct writer {
    uint64_t random;
    struct buffer *cards;
    unsigned label, next_label; /* the first is for the next card */
    unsigned loops;             /* J1 to this one are the variables of open loops, from 1 to 6 */
    unsigned patterns_left;
    bool is_plain, is_main, is_function, has_statement_functions;
};

static unsigned below(struct writer *writer, unsigned limit)
{
    return random_below(&writer->random, limit);
}

static const char *choose(struct writer *writer, const char *choices)
{
    unsigned count = 1;

    for (const char *at = choices; *at; at++)
        count += *at == '|';
    for (unsigned skipped = below(writer, count); skipped; skipped--)
        choices = strchr(choices, '|') + 1;
    return choices;
}

static void expand(struct writer *writer, struct buffer *out, const char *pattern, char class,
                   unsigned depth);

/* @ is the class's letter, %S a subscript from 1 to 6, and %J a loop's variable. */
#define TARGETS                                                                                    \
    "@1|@2|@3|@4|@V(%S)|@V(2*%J)|@V(%J+3)|@V(2*%J-1)|@V(%J+%J)|@M(%S,%S)|@M(%J,%J)|@W(%S)|"        \
    "@Q(%S,2,%S)"

static void expression(struct writer *writer, struct buffer *out, char letter, unsigned depth)
{
    const struct class *class = &classes[strchr(CLASSES, letter) - CLASSES];
    unsigned roll = below(writer, 20);
    const char *choices = class->plain;

    if (!depth || !writer->patterns_left || roll < 4) {
        choices = !below(writer, 5) ? class->constants : writer->is_function ? "@1|@3" : TARGETS;
        expand(writer, out, choose(writer, choices), letter, 0);
        return;
    }
    if (roll == 4 && writer->has_statement_functions)
        choices = "@STAT(%I,%E,%L,%R,%D,%C)";
    else if (roll == 5 && !writer->is_plain && !writer->is_function)
        choices = "@FUN(%I,%E,%L,%R,%D,%C)";
    else if (roll > 13 && !writer->is_plain)
        choices = class->calling;
    choices = choose(writer, choices);
    writer->patterns_left--;
    buffer_append_char(out, '(');
    expand(writer, out, writer->is_function && !strncmp(choices, "APPLY", 5) ? "@1" : choices,
           letter, depth - 1);
    buffer_append_char(out, ')');
}

static void expand(struct writer *writer, struct buffer *out, const char *pattern, char class,
                   unsigned depth)
{
    for (const char *at = pattern; *at && *at != '|'; at++) {
        if (*at != '%')
            buffer_append_char(out, (char)(*at == '@' ? class : *at));
        else if (*++at == 'S')
            expand(writer, out, choose(writer, "1|4|NS|%J|%J|%J|7-%J|MOD(IABS(I2),6)+1"), class, 0);
        else if (*at == 'J' && writer->loops)
            buffer_printf(out, "J%u",
                          below(writer, 2) ? writer->loops : 1 + below(writer, writer->loops));
        else if (*at == 'J')
            buffer_append_text(out, "NS");
        else
            expression(writer, out, (char)(*at == '@' ? class : *at), depth);
    }
}

static void put_for_class(struct writer *writer, char class, const char *pattern)
{
    struct buffer text = {0};

    writer->patterns_left = PATTERNS_PER_STATEMENT;
    expand(writer, &text, pattern, class, 1 + below(writer, EXPRESSION_DEPTH));
    for (size_t at = 0; at < text.size; at += FIELD_COLUMNS, writer->label = 0)
        buffer_printf(writer->cards, "%5.0u%c%.*s\n", writer->label, at ? '+' : ' ', FIELD_COLUMNS,
                      buffer_text(&text) + at);
    buffer_free(&text);
}

__attribute__((format(printf, 2, 3))) static void put(struct writer *writer, const char *format,
                                                      ...)
{
    char pattern[200];
    va_list arguments;

    va_start(arguments, format);
    vsnprintf(pattern, sizeof pattern, format, arguments);
    va_end(arguments);
    put_for_class(writer, 'I', pattern);
}

static void put_for_all(struct writer *writer, const char *pattern)
{
    for (const char *class = CLASSES; *class; class ++)
        put_for_class(writer, *class, pattern);
}

static void put_label(struct writer *writer, unsigned label)
{
    writer->label = label;
    put(writer, "CONTINUE");
}

static unsigned new_labels(struct writer *writer, unsigned count)
{
    return (writer->next_label += count) - count + 1;
}

static void assignment(struct writer *writer, const char *condition)
{
    const char *target = choose(writer, TARGETS);
    char *pattern = alloc_printf("%s%.*s=%%@", condition, (int)strcspn(target, "|"), target);

    put_for_class(writer, CLASSES[below(writer, COUNT_OF(classes))], pattern);
    free(pattern);
}

static void statements(struct writer *writer, unsigned depth);

static void loop(struct writer *writer, unsigned depth)
{
    unsigned end = new_labels(writer, 2), after = end + 1, variable = writer->loops + 1;
    const char *range = choose(writer, "1,6|1,N|2,5|1,NS|NS,6|1,6,2|1,N,NS|2,N,3");
    bool was_plain = writer->is_plain;

    put(writer, "DO %u J%u=%.*s", end, variable, (int)strcspn(range, "|"), range);
    writer->loops++;
    writer->is_plain |= below(writer, 3) > 0;
    statements(writer, below(writer, 2) ? depth : 0);
    if (!below(writer, 3)) {
        put(writer, "IF (%%L) GO TO %u", end + below(writer, 2));
        statements(writer, 0);
    }
    put_label(writer, end);
    writer->is_plain = was_plain;
    writer->loops--;
    put_label(writer, after);
    put(writer, "I3=MOD(3*I3+J%u,9973)", variable);
}

/* Three ways that join again. */
static void fork_ways(struct writer *writer, unsigned depth)
{
    unsigned first = new_labels(writer, 4), join = first + 3;
    unsigned a = first + below(writer, 3), b = first + below(writer, 3),
             c = first + below(writer, 3);

    switch (below(writer, 4)) {
    case 0:
        put(writer, "IF (%%%c) %u,%u,%u", below(writer, 2) ? 'I' : 'E', a, b, c);
        break;
    case 1:
        put(writer, "K=MOD(IABS(%%I),3)+1");
        put(writer, "GO TO (%u,%u,%u),K", a, b, c);
        break;
    case 2:
        put(writer, "ASSIGN %u TO KGO", a);
        put(writer, "IF (%%L) ASSIGN %u TO KGO", b);
        put(writer, "GO TO KGO,(%u,%u,%u)", first, first + 1, first + 2);
        break;
    default:
        put(writer, "IF (%%L) GO TO %u", a);
    }
    for (unsigned way = first; way < join; way++) {
        put_label(writer, way);
        statements(writer, depth / 2);
        put(writer, "GO TO %u", join);
    }
    put_label(writer, join);
}

static void statements(struct writer *writer, unsigned depth)
{
    for (unsigned count = 1 + below(writer, 3); count; count--) {
        unsigned roll = below(writer, 16);

        if (roll < 6 && depth && writer->loops < LOOP_DEPTH)
            loop(writer, depth - 1);
        else if (roll < 8 && depth)
            fork_ways(writer, depth - 1);
        else if (roll == 8 && writer->is_main && !writer->is_plain && writer->loops < 2)
            put(writer, "CALL SUB%u(" ARGUMENTS ")", below(writer, 2));
        else if (roll == 9 && !below(writer, 2))
            put(writer, "NS=MOD(IABS(%%I),6)+1");
        else
            assignment(writer, roll == 10 ? "IF (%L) " : "");
    }
}

/* Names that every unit has. @4 and @W overlie @V, and @W makes the block longer. */
static void declare(struct writer *writer, const char *dimensions)
{
    for (size_t i = 0; i < COUNT_OF(classes); i++) {
        char *pattern = alloc_printf("%s @1,@2,@3,@4,@V(12),@W(6),@Q(6,2,6),@STAT,@FUN,@M(%s)",
                                     classes[i].type, dimensions);

        if (writer->is_function)
            *strstr(pattern, ",@STAT") = '\0';
        put_for_class(writer, CLASSES[i], pattern);
        free(pattern);
    }
    put(writer, "COMMON NS,I3,E3,L3,R3,D3,C3");
    put_for_all(writer, "COMMON /@BLOCK/ @Q,@V");
    put_for_all(writer, "EQUIVALENCE (@4,@V(3)),(@V(9),@W(1))");
}

/* Without the equivalences, in whose presence gfortran loses data. */
static void block_data(struct writer *writer)
{
    put(writer, "BLOCK DATA");
    for (size_t i = 0; i < COUNT_OF(classes); i++)
        put(writer, "%s %cV(14),%cQ(72)", classes[i].type, CLASSES[i], CLASSES[i]);
    put_for_all(writer, "COMMON /@BLOCK/ @Q,@V");
    put(writer, "DATA IV/5*3,-70,6*901,1,2/,IQ/36*-5,36*77/,EV/6*1.5,8*-20./,EQ/72*.25/");
    put(writer, "DATA LV,LQ/6*.TRUE.,6*.FALSE.,74*.TRUE./,RV,RQ/6*.3,6*-.9,74*.77/");
    put(writer, "DATA DV,DQ/6*.3D0,6*-.9D0,74*.77D0/,CV,CQ/12*(.3,-.4),74*(-.5,.1)/");
    put(writer, "END");
}

static void functions(struct writer *writer)
{
    writer->is_function = true;
    for (size_t i = 0; i < COUNT_OF(classes); i++) {
        put(writer, "%s FUNCTION %cFUN(" SCALARS ")", classes[i].type, CLASSES[i]);
        declare(writer, "1");
        put_for_class(writer, CLASSES[i], "@FUN=%@");
        put(writer, "END");
    }
    writer->is_function = false;
    put(writer, "FUNCTION APPLY(F,X)");
    put(writer, "APPLY=F(3,.5,.TRUE.,X,.1D0,CMPLX(0.,X))");
    put(writer, "END");
}

/* Every element has its own weight in a sum, so that a store in the wrong one shows. */
static void show(struct writer *writer)
{
    put(writer, "SUBROUTINE SHOW(" ARGUMENTS ")");
    declare(writer, "N,N");
    put(writer, "I2=0");
    for (const char *class = "ERDC"; *class; class ++)
        put_for_class(writer, *class, "@2=0");
    put(writer, "DO 1 J=1,N");
    put(writer, "DO 1 K=1,N");
    put(writer, "M=6*J+K");
    put(writer, "IF (LM(J,K)) I2=I2+M");
    put(writer, "IF (LQ(J,2,K).AND.LV(J+K)) I2=I2+M*M");
    put(writer, "I2=I2+M*(IM(J,K)+2*IQ(J,2,K)+3*IV(J+K-1)+IW(K))");
    put(writer, "E2=E2+M*(EM(J,K)+2*EQ(J,2,K)+3*EV(J+K-1)+EW(K))/1024");
    for (const char *class = "RDC"; *class; class ++)
        put_for_class(writer, *class, "@2=@2+M*(@M(J,K)+@Q(J,2,K)/2+@V(J+K-1)/3+@W(K)/4)/1024");
    put_label(writer, 1);
    put(writer, "WRITE (6,2) I1,I2,I3,L1,L3,E1,E2,E3,R1,R2,R3,C1,C2,C3,D1,D2,D3");
    writer->label = 2;
    put(writer, "FORMAT (3I12,2L2/3F24.14/3F24.14/6F19.14/3F32.26)");
    put(writer, "END");
}

static void initialize(struct writer *writer)
{
    put(writer, "DATA N," SCALARS "/6,17,-3.5,.TRUE.,.2,.7D0,(.1,.2)/");
    put(writer, "NS=2");
    put_for_all(writer, "@3=@V(7)");
    put(writer, "DO 1 J=1,6");
    put(writer, "DO 1 K=1,6");
    put(writer, "IM(J,K)=J*J*J-40*K");
    put(writer, "EM(J,K)=J-K*1.125");
    put(writer, "LM(J,K)=J.GT.K");
    put(writer, "RM(J,K)=(J-K)/7.");
    put(writer, "DM(J,K)=(J-2*K)/13.D0");
    put(writer, "CM(J,K)=CMPLX(J/9.,-K/11.)");
    put_label(writer, 1);
}

static void procedure(struct writer *writer, const char *header, unsigned groups)
{
    put(writer, "%s", header);
    declare(writer, writer->is_main ? "6,6" : below(writer, 2) ? "N,N" : "6,N");
    put(writer, "EXTERNAL RFUN");
    writer->is_plain = true;
    put_for_all(writer, "@STAT(" SCALARS ")=%@");
    writer->is_plain = false;
    if (writer->is_main)
        initialize(writer);
    put_for_all(writer, "@2=@1");
    writer->has_statement_functions = true;
    for (; groups; groups--) {
        statements(writer, writer->is_main ? STATEMENT_DEPTH : STATEMENT_DEPTH - 1);
        put(writer, "CALL SHOW(" ARGUMENTS ")");
    }
    writer->has_statement_functions = false;
    put(writer, "END");
}

void random_program(uint64_t seed, struct buffer *cards)
{
    struct writer writer = {.random = seed, .cards = cards, .next_label = 10, .is_main = true};

    procedure(&writer, "PROGRAM RANDOM", 6);
    writer.is_main = false;
    procedure(&writer, "SUBROUTINE SUB0(" ARGUMENTS ")", 2);
    procedure(&writer, "SUBROUTINE SUB1(" ARGUMENTS ")", 2);
    functions(&writer);
    show(&writer);
    block_data(&writer);
}
