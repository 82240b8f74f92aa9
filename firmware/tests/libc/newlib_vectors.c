// All that newlib's own start-up code needs from us.
#include <stdint.h>

extern char __stack[];
void _start(void);

__attribute__((used, section(".vectors"))) static const uintptr_t vectors[] = {
    (uintptr_t)__stack,
    (uintptr_t)_start,
};
