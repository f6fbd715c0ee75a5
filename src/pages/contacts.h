/*
 * contacts.h
 *	  Reads the names, addresses, phones and notes of a plan's customers.
 */
#ifndef PAPECP_PAGES_CONTACTS_H
#define PAPECP_PAGES_CONTACTS_H

#include "pages/queries.h"

typedef struct Contacts Contacts;

/* Finds and locks the customers' relation.  Returns NULL if there is none that serves. */
extern Contacts *open_contacts(Queries *queries, const PageOptions *options);

/* Keeps the rows contacts (customer, name, address, phone, note, by_order): none, for NULL. */
extern void keep_contacts(Queries *queries, const Contacts *contacts);

#endif
