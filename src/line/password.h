/* SPDX-License-Identifier: MIT */
/* Keeps a ledger's password out of sight. */
#ifndef LINE_PASSWORD_H
#define LINE_PASSWORD_H

/* Replaces with one '*' the PASSWORD of each "://USER:PASSWORD@" and "password=PASSWORD". */
void hide_passwords(char *text);

#endif
