/*
 * The terminals on a single-line control. Each caller is one, with an address of two digits from
 * "00". The handler WRITEs one of these, and a READ then gives the terminal's reply:
 *
 *   poll      EOT a a 'p' ENQ          NAK, or a message: SOH a a KIND text ETX
 *   select    EOT a a 'q' ENQ          ACK, or NAK if it has no caller or no room for a line
 *   message   SOH a a STX text ETX     ACK, or NAK likewise. It is shown as a line, selected or not
 *   hang up   SOH a a EOT ETX          ACK, or NAK if it has no caller
 *   receipt   ACK                      EOT
 *
 * Anything else gets no reply, and the READ ends with RESULT_TIME_OUT. A terminal gives up its
 * message when the READ's result is taken, so the receipt may be left out.
 *
 * WRITE AUTO POLL takes one poll sequence and READ AUTO POLL its reply. A message is an exception,
 * and a NAK has second op complete off and no data. Where going round the list again could only
 * give the same NAKs, the READ AUTO POLL stays busy until a terminal has news, so an idle line
 * costs no events. To write in the meantime, dispatch with override: clearing loses nothing.
 */
#pragma once

enum {
    TERMINALS = 16,
    TERMINAL_COLUMNS = 132, /* the longest text, either way */
    TERMINAL_POLL_CHARACTERS = 5,
    TERMINAL_HEADER_CHARACTERS = 4,
    TERMINAL_LONGEST_MESSAGE = TERMINAL_HEADER_CHARACTERS + TERMINAL_COLUMNS + 1,

    TERMINAL_SOH = 0x01,
    TERMINAL_ETX = 0x03,
    TERMINAL_EOT = 0x04,
    TERMINAL_ENQ = 0x05,
    TERMINAL_ACK = 0x06,
    TERMINAL_NAK = 0x15,
    TERMINAL_POLL = 'p',
    TERMINAL_SELECT = 'q',

    /* The kinds of message. Only the first has text. */
    TERMINAL_STX = 0x02,
    TERMINAL_CALLED = 0x07,
    TERMINAL_HUNG_UP = TERMINAL_EOT,
    TERMINAL_HAS_ROOM = 0x11, /* after a NAK for want of it */
};
