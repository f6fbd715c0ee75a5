
DROP PROCEDURE @extschema@._papecp_add_plan_part(text);
