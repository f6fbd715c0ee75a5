/*
 * contacts.h
 *	  Reads the names, addresses, phones and notes of a plan's customers.
 */
#ifndef PAPECP_PAGES_CONTACTS_H
#define PAPECP_PAGES_CONTACTS_H

#include "pages/queries.h"

/* Keeps the rows contacts (customer, name, address, phone, note, by_order): perhaps none. */
extern void keep_contacts(Queries *queries, const PageOptions *options);

#endif
