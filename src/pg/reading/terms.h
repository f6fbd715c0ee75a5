/*
 * terms.h
 *	  Reads what orders and their customers ask of a delivery, and puts the two together.
 */
#ifndef PAPECP_PG_READING_TERMS_H
#define PAPECP_PG_READING_TERMS_H

#include "pg/input/input.h"

/*
 * Of the roles that both orders and customers may have, finds the columns of those that are
 * switched on.  `columns` is by role.  Returns whether there is any.
 */
extern bool find_term_columns(Input *input, const Source *source, Column **columns);

/* Refuses a column that is needed, or was named, and that neither has.  The second may be NULL. */
extern void refuse_missing_terms(const Input *input, Column *const *of_orders,
								 Column *const *of_customers);

/* `order` names the row in an error; it is NULL for a customer, whose terms cause none. */
extern const Terms *read_terms(Input *input, const RowScan *scan, Column *const *columns,
							   Delivery *order);

extern void add_customer_terms(const Input *input, Delivery *delivery, const Terms *customer);
extern void add_requirements(const Input *input, Delivery *delivery, List *features);

#endif
