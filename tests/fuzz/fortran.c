/* Any bytes as FORTRAN: images that agree with their word 0, or errors; and a printable listing. */
#include "tools/fortran/fortran.h"
#include "lib/cdc/word.h"
#include "tools/compass/compass.h"

#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static void require(bool condition)
{
    if (!condition)
        abort();
}

static void check_image(const struct fortran_image *image)
{
    uint64_t header = image->words[IMAGE_HEADER_WORD];

    require(*image->name && word_address(header) == image->word_count);
    require(header >> IMAGE_ENTRY_BIT < image->word_count);
    for (size_t i = 0; i < image->word_count; i++)
        require(image->words[i] <= WORD_MASK);
}

/* A ~ ends the first record. */
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    const uint8_t *mark = memchr(data, '~', size);
    size_t first = mark ? (size_t)(mark - data) : size, second = mark ? first + 1 : size;
    struct bytes records[] = {{data, first}, {data + second, size - second}};
    struct fortran_options options = {.field_length = 0100000, .list_source = size % 2};
    struct fortran_result result;
    bool compiled = fortran_compile(records, 2, &options, &result);

    require(compiled == !result.report.error_count && (compiled || !result.image_count));
    for (size_t i = 0; i < result.image_count; i++)
        check_image(&result.images[i]);
    for (size_t i = 0; i < result.report.listing_count; i++)
        for (const char *at = result.report.listing[i].text; *at; at++)
            require(display_to_ascii(display_from_ascii(*at)) == *at);
    fortran_free(&result);
    return 0;
}
