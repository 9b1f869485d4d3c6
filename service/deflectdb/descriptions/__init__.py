"""What users describe, frozen and typed. Names and units are those of the API, and so in kN, mm and MPa."""
