// Without `validatorUrl: null` the page would send the description to an outside validator.
SwaggerUIBundle({ url: "openapi.json", dom_id: "#swagger-ui", validatorUrl: null, deepLinking: true });
