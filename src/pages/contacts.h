/*
 * contacts.h
 *	  Reads the names, addresses, phones and notes of a plan's customers.
 */
#ifndef PAPECP_PAGES_CONTACTS_H
#define PAPECP_PAGES_CONTACTS_H

#include "pages/queries.h"

/* Keeps the rows contacts (order_key, name, address, phone, note), of which there may be none. */
extern void keep_contacts(Queries *queries, const PageOptions *options);

#endif
