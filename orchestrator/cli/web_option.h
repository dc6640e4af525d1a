/* The option of the commands that can serve the page. */
#pragma once

#define WEB_OPTION                                                                                 \
    {                                                                                              \
        "web", "[ADDRESS:]PORT", "serve the machine room to a browser; port 0 takes a free one", 0 \
    }
