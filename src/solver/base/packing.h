/*
 * packing.h
 *	  Lays a struct and all that it points to out in one block, for the input or output of a task.
 */
#ifndef PAPECP_PACKING_H
#define PAPECP_PACKING_H

#include "instance/instance.h"
#include "instance/task.h"

typedef struct Packer Packer;

/*
 * Describes a block, once for measuring, packing and unpacking it: calls carry_root, carries what
 * the struct that this returns points to, and returns that struct.
 */
typedef void *(*Carrier)(Packer *packer, const void *root);

extern size_t packed_size(Carrier carry, const void *root);
extern Bytes pack(Carrier carry, const void *root, void *block);

/* Sets the block's pointers in place, and returns its root.  It may be done again after a move. */
extern void *unpack(Carrier carry, Bytes block);

extern void *carry_root(Packer *packer, const void *root, size_t size);

/* Carries the `count` elements that a field of a carried struct points to, unless it is NULL. */
#define CARRY(packer, field, count)                                                                \
	carry_array(packer, (const void *) &(field), sizeof(*(field)) * (size_t) (count))

extern void carry_array(Packer *packer, const void *field, size_t size);

/* These carry all that a carried struct points to. */
extern void carry_instance(Packer *packer, const Instance *instance);
extern void carry_plan(Packer *packer, const InstancePlan *plan, int32_t order_count);

#endif
