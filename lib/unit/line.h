/*
 * Terminal lines: the rules between a unit of the kind DEVICE_LINES and the orchestrator, which
 * holds the sockets and speaks telnet. They exchange Line events.
 *
 * - A call begins with CALL, on a line that is free, and ends with HANG_UP from either side. Both
 *   ignore an event whose `call` is not the line's present one.
 * - Each side may have LINE_WINDOW_BYTES of TEXT outstanding. ROOM gives bytes back, and is sent
 *   at the latest when all that came has been dealt with and half a window is owed. So a fast
 *   typist waits, and a caller who does not read stops the output of that line alone.
 * - Typed text has CR at the end of a line, however the caller ended it. The unit edits the line
 *   (BS, DEL, and NAK for the whole of it). The caller's terminal echoes, so the unit does not.
 * - Text for the caller has CR LF at the end of a line. What is sent before HANG_UP still arrives.
 * - When the unit loses power its calls end, and it is sent HANG_UP_ALL when power returns.
 */
#pragma once

enum {
    LINE_WINDOW_BYTES = 2048,
};
