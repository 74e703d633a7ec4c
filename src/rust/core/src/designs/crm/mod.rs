//! The crm study type.
