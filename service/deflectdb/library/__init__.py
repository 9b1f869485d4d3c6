"""What `import deflectdb` offers. It uses the same schemas and scoring as the routes, and neither Flask nor SQL."""
