/* Placing a module in an image. */
#include "tools/compass/module.h"

#include "lib/cdc/word.h"

void module_place(const struct module *module, uint32_t origin, const uint32_t *externals,
                  uint64_t *image)
{
    for (size_t i = 0; i < module->word_count; i++)
        image[origin + i] = module->words[i];
    for (size_t i = 0; i < module->fixup_count; i++) {
        const struct module_fixup *fixup = &module->fixups[i];
        uint64_t *word = &image[origin + fixup->word];
        uint64_t sum = word_field(*word, fixup->low_bit, ADDRESS_BITS) +
                       (fixup->base == MODULE_ORIGIN ? origin : externals[fixup->base - 1]);

        /* The field may be negative, as in TABLE-1, so the sum is in ones' complement. */
        *word = word_with_field(*word, fixup->low_bit, ADDRESS_BITS, sum % ADDRESS_MASK);
    }
}
