"""What the API answers with. The modules above this folder describe what it takes."""
